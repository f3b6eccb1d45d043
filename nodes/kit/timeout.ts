import { ValueError } from '@/expression/syntax/errors';
import { toNumber } from '@/expression/values/values';
import type { Json } from '@/lib/json';
import { LIMITS } from '@/model/limits';

export function toTimeoutMs(value: Json): number {
  const seconds = toNumber(value);
  if (seconds >= 1 && seconds <= LIMITS.waitSeconds) return seconds * 1000;
  throw new ValueError(`${seconds} is not within the limit of 1 second to a year.`);
}
