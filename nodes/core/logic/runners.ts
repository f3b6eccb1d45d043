import { toList } from '@/expression/functions/parameters';
import { ownCode } from '@/model/error-codes';
import { StepError } from '@/model/errors';
import type { RunnerContext, RunnerResult } from '@/model/node-runner';
import { defineRunner } from '@/model/node-runner';
import { DEFAULT_PORT } from '@/model/ports';
import type { Rule, RuleTrace } from '@/model/rule';
import { inField } from '@/nodes/kit/in-field';
import { notFarTooLarge } from '@/nodes/kit/output-size';
import { decideNode } from './decide';
import { failNode } from './fail';
import { filterNode } from './filter';
import { firstMatch } from './first-match';
import { ifNode } from './if';
import { loopNode } from './loop';
import { parallelNode } from './parallel';
import { tryNode } from './try';

const MAX_CODE_LENGTH = 100;

function check(
  { config, input, evaluate }: RunnerContext<{ when: Rule }>,
  ports: [holds: string, fails: string | null],
): RunnerResult {
  const comparisons: RuleTrace[] = [];
  const holds = inField('when', () => evaluate.holds(config.when, comparisons));
  return { output: input, port: ports[holds ? 0 : 1], details: { comparisons } };
}

export const logicRunners = [
  defineRunner(ifNode, (context) => check(context, ['true', 'false'])),
  defineRunner(filterNode, (context) => check(context, [DEFAULT_PORT, null])),
  defineRunner(decideNode, ({ config: { rows }, evaluate }) => {
    const details = firstMatch(
      rows.map(({ when = true }) => when),
      (index) => `rows[${index}].when`,
      evaluate,
    );
    const result = details.matched === null ? null : (rows[details.matched]?.result ?? null);
    return {
      output: notFarTooLarge(inField(`rows[${details.matched}].result`, () => evaluate.value(result))),
      details,
    };
  }),
  defineRunner(failNode, ({ config, evaluate }) => {
    throw new StepError(
      ownCode(evaluate.text(config.code).slice(0, MAX_CODE_LENGTH)),
      evaluate.text(config.message),
    );
  }),
  // An owner's runner only says what its bodies are given. The engine runs them.
  defineRunner(tryNode, ({ input }) => ({ output: input })),
  defineRunner(parallelNode, ({ input }) => ({ output: input })),
  defineRunner(loopNode, ({ config, evaluate }) => ({
    output: inField('items', () => toList(evaluate.value(config.items))),
  })),
];
