import { ValueError } from '@/expression/syntax/errors';
import { describe } from '@/lib/json';
import type { ConfigOf } from '@/model/node-definition';
import { defineRunner, type RunnerContext, type RunnerResult } from '@/model/node-runner';
import type { Rule, RuleTrace } from '@/model/rule';
import { placed } from '@/nodes/kit/in-field';
import { evaluateJsonata } from '@/nodes/kit/jsonata/evaluate';
import { firstMatch } from './first-match';
import { FALLBACK_PORT, type SwitchCase, switchNode } from './switch';

type Config = ConfigOf<typeof switchNode>;
type Match = ReturnType<typeof firstMatch>;

const OPERATORS = { exact: 'equals', contains: 'contains', regex: 'matchesRegex' } as const;

function ruleOf({ when, value, mode }: SwitchCase, config: Config): Rule {
  if (when !== undefined) return when;
  return value === '*' || { left: config.value ?? null, op: OPERATORS[mode ?? config.mode], right: value };
}

async function firstJsonataMatch(context: RunnerContext<Config>): Promise<Match> {
  const { config, input } = context;
  const comparisons: RuleTrace[] = [];
  for (const [index, { when }] of config.cases.entries()) {
    const expression = String(when);
    try {
      // JSONata gives no value at all for a test of a missing field.
      const result = (await evaluateJsonata(expression, input, context)) ?? false;
      if (typeof result !== 'boolean')
        throw new ValueError(`A case must give true or false, not ${describe(result)}.`);
      comparisons.push({ expression, result });
      if (result) return { matched: index, comparisons };
    } catch (error) {
      throw placed(error, `cases[${index}].when`);
    }
  }
  return { matched: null, comparisons };
}

export const switchRunner = defineRunner(switchNode, (context) => {
  const { config, input, evaluate } = context;
  const leave = (details: Match): RunnerResult => ({
    output: input,
    port: config.cases[details.matched ?? config.cases.length]?.port ?? FALLBACK_PORT,
    details,
  });
  if (config.language === 'jsonata') return firstJsonataMatch(context).then(leave);
  const rules = config.cases.map((each) => ruleOf(each, config));
  return leave(firstMatch(rules, (index) => `cases[${index}]`, evaluate));
});
