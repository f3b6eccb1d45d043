import { isEmpty } from '@/expression/values/values';
import { ownCode } from '@/model/error-codes';
import { OUTCOME_UNKNOWN, StepError } from '@/model/errors';
import { defineRunner } from '@/model/node-runner';
import type { SubprocessEnd } from '@/model/run-services';
import { inField } from '@/nodes/kit/in-field';
import { onServer } from '@/nodes/kit/on-server';
import { unknownInSubprocess } from '@/nodes/kit/unknown-outcome';
import { subprocessNode } from './subprocess';

function failureOf(name: string, end: SubprocessEnd, timeoutMs: number | undefined): StepError {
  const details = { runId: end.runId };
  if (end.status === 'timed out')
    return new StepError('TIMEOUT', `"${name}" timed out after ${timeoutMs} ms.`, { details });
  if (end.status !== 'failed')
    return new StepError('SUBPROCESS_CANCELLED', `The run of "${name}" was cancelled.`, { details });
  const { code, node, message } = end.error;
  if (code === OUTCOME_UNKNOWN) return unknownInSubprocess(name, end);
  // A code such as RUN_TIMEOUT is about that whole run. Here it is an ordinary failure that a try may catch.
  const handedOn = ownCode(code.startsWith('RUN_') ? `SUBPROCESS_${code}` : code);
  return new StepError(handedOn, `"${name}" failed at "${node}": ${message}`, { details, retryable: true });
}

export const subprocessRunner = defineRunner(
  subprocessNode,
  async ({ config, input, files, evaluate, services, step, attempt, isRepeat }) => {
    const { inputMapping = null, outputMapping = null, timeout: timeoutMs } = config;
    const process = inField('process', () => evaluate.text(config.process));
    const value = isEmpty(inputMapping) ? input : inField('inputMapping', () => evaluate.value(inputMapping));

    const end = await onServer(services.run, 'A subprocess').callSubprocess({
      step,
      attempt,
      isRepeat,
      process,
      input: { value, files },
      timeoutMs,
    });
    if ('lookAgainAt' in end) return end;
    if (end.status !== 'succeeded') throw failureOf(process, end, timeoutMs);
    const output = isEmpty(outputMapping)
      ? end.output
      : inField('outputMapping', () => evaluate.withInput(end.output).value(outputMapping));
    return { output, details: { runId: end.runId } };
  },
  { abandon: async ({ services, step }) => services.run?.cancelSubprocesses(step) },
);
