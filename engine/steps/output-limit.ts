import type { Json } from '@/lib/json';
import { isLargerThan } from '@/lib/json-text';
import { LIMITS } from '@/model/limits';
import { outputTooLarge } from '@/model/output-limit';

/** Passing the input on is always allowed, since a request may be larger than a step's output. */
export function checkOutputSize(output: Json | undefined, input: Json): void {
  if (output !== undefined && output !== input && isLargerThan(output, LIMITS.stepOutputBytes))
    throw outputTooLarge();
}
