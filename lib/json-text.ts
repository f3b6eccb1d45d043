import type { Json } from './json';

const written = new WeakMap<object, string>();
const WORTH_REMEMBERING = 1_000;

/**
 * `JSON.stringify` for values that are never changed. A step's output is measured, then stored, and then
 * often passed on as it is by the next steps; a large one is written out only once for all that.
 */
export function jsonText(value: Json): string {
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const known = written.get(value);
  if (known !== undefined) return known;
  const text = JSON.stringify(value);
  if (text.length >= WORTH_REMEMBERING) written.set(value, text);
  return text;
}

const MAX_BYTES_PER_CHARACTER = 3;

export function isLargerThan(value: Json, bytes: number): boolean {
  const text = jsonText(value);
  return text.length * MAX_BYTES_PER_CHARACTER > bytes && new TextEncoder().encode(text).length > bytes;
}
