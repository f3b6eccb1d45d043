import { StepError } from '@/model/errors';
import type { Json } from '@/model/json';
import { isLargerThan } from '@/model/json-text';
import { LIMITS, megabytes } from '@/model/limits';

export function outputTooLarge(): StepError {
  return new StepError(
    'TOO_LARGE',
    `The output is larger than the limit of ${megabytes(LIMITS.stepOutputBytes)} a step.`,
  );
}

/** Passing the input on is always allowed, since a request may be larger than a step's output. */
export function checkOutputSize(output: Json | undefined, input: Json): void {
  if (output !== undefined && output !== input && isLargerThan(output, LIMITS.stepOutputBytes))
    throw outputTooLarge();
}
