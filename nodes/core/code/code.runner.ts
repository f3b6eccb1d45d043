import { describe, isObject, type Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import { defineRunner, type RunnerResult } from '@/model/node-runner';
import { checkOutput } from './check-output';
import { codeNode } from './code';
import { STARTERS } from './languages';
import { runCode } from './run-code';

function byPorts(result: Json, ports: string[]): RunnerResult {
  const listed = ports.map(describe).join(', ');
  if (result !== null && !isObject(result))
    throw new StepError(
      'CODE',
      `The code must return an object keyed by its ports (${listed}), not ${describe(result)}.`,
    );
  const fields = Object.entries(result ?? {});
  const stray = fields.find(([name]) => !ports.includes(name));
  if (stray)
    throw new StepError(
      'CODE',
      `The code returned ${describe(stray[0])}, which is none of its ports (${listed}).`,
    );

  const [first, ...others] = fields
    .filter(([, value]) => value !== null)
    .sort(([a], [b]) => ports.indexOf(a) - ports.indexOf(b));
  if (!first) return { output: null, port: null };
  return {
    port: first[0],
    output: first[1],
    ...(others.length > 0 && { alsoSends: Object.fromEntries(others) }),
  };
}

export const codeRunner = defineRunner(codeNode, async (context) => {
  const { language, code = STARTERS[language], ports = [] } = context.config;
  const result = await runCode({ ...context, singletons: context.services.singletons, language, code });
  const sent = ports.length > 0 ? byPorts(result, ports) : { output: result };
  checkOutput(context.config, sent);
  return sent;
});
