import { isObject, mapValues } from './json';
import { LongNumber } from './long-number';

export function hasLongNumber(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return value instanceof LongNumber || Object.values(value).some(hasLongNumber);
}

/** For a reader that takes JSON numbers as doubles, and would lose digits without knowing. */
export function withLongNumbersAsText<Data>(data: Data): Data {
  const quoted = (value: unknown): unknown => {
    if (value instanceof LongNumber) return value.text;
    if (Array.isArray(value)) return value.map(quoted);
    return isObject(value) ? mapValues(value, quoted) : value;
  };
  return hasLongNumber(data) ? (quoted(data) as Data) : data;
}
