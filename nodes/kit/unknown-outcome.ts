import { OUTCOME_UNKNOWN, StepError } from '@/model/errors';
import type { SubprocessEnd } from '@/model/run-services';

/** The caller stops too, as calling again would repeat the very step that nobody has decided on. */
export function unknownInSubprocess(name: string, { runId }: SubprocessEnd): StepError {
  const message = `It is not known whether a step of "${name}" had its effect. Retry its run, ${runId}, first.`;
  return new StepError(OUTCOME_UNKNOWN, message, { details: { runId } });
}
