import { sizeOf } from '@/expression/values/budget';
import type { Json } from '@/lib/json';
import { LIMITS } from '@/model/limits';
import { outputTooLarge } from '@/model/output-limit';

// Leaves room for a transform to add to the largest input before it cuts it down.
const FAR_TOO_LARGE = 2 * LIMITS.requestBytes;

/**
 * One large value shared by many records takes no memory until it is written out, as the engine must do to measure
 * it exactly. This refuses such a value before that.
 */
export function notFarTooLarge<Value extends Json>(value: Value): Value {
  if (sizeOf(value) > FAR_TOO_LARGE) throw outputTooLarge();
  return value;
}
