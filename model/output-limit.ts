import { StepError } from './errors';
import { LIMITS, megabytes } from './limits';

export function outputTooLarge(): StepError {
  return new StepError(
    'TOO_LARGE',
    `The output is larger than the limit of ${megabytes(LIMITS.stepOutputBytes)} a step.`,
  );
}
