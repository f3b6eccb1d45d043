import { messageOf } from '@/model/errors';
import { describe, isObject, type Json, type JsonObject, ownField } from '@/model/json';
import { numberOrDigits, parseJson } from '@/model/parse-json';
import { ValueError } from './errors';

const NUMERIC = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;
const WHOLE = /^[-+]?\d+$/;

// No double needs more, and reading longer text for each item of a list would take quadratic time.
const LONGEST_NUMBER = 1_000;

// Counting an object's fields walks them all, so the count of a wide one is remembered.
const fieldCounts = new WeakMap<JsonObject, number>();
const WIDE = 100;

export function fieldCount(object: JsonObject): number {
  const count = fieldCounts.get(object) ?? Object.keys(object).length;
  if (count >= WIDE) fieldCounts.set(object, count);
  return count;
}

export function isTruthy(value: Json): boolean {
  return value !== null && value !== false && value !== 0 && value !== '';
}

export function isEmpty(value: Json): boolean {
  if (Array.isArray(value)) return value.length === 0;
  return isObject(value) ? fieldCount(value) === 0 : value === null || value === '';
}

/** A value as it reads in text: nil is empty, and a list or object is compact JSON. */
export function toText(value: Json): string {
  if (value === null) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** `subject` names the text in the error. */
export function fromJsonText(text: string, subject: string = describe(text)): Json {
  try {
    return parseJson(text, subject);
  } catch (error) {
    throw new ValueError(messageOf(error));
  }
}

/** A number, or numeric text that can be read as one without losing digits. */
export function numericValue(value: Json): number | undefined {
  if (typeof value === 'number') return value;
  if (typeof value !== 'string' || value.length > LONGEST_NUMBER || !NUMERIC.test(value.trim()))
    return undefined;
  const number = numberOrDigits(value.trim());
  return typeof number === 'number' ? number : undefined;
}

export function toNumber(value: Json): number {
  const number = numericValue(value);
  if (number !== undefined) return number;
  const tooLong = typeof value === 'string' && WHOLE.test(value);
  throw new ValueError(
    `${describe(value)} ${tooLong ? 'has too many digits to compute with' : 'is not a number'}.`,
  );
}

/** NaN and Infinity never come out, and neither does the negative zero that JSON cannot carry. */
export function finite(result: number): number {
  if (Number.isFinite(result)) return result + 0;
  throw new ValueError(Number.isNaN(result) ? 'The result is not a number.' : 'The result is too large.');
}

const BOOLEAN_WORDS: ReadonlyMap<string, boolean> = new Map([
  ...['true', '1', 'yes', 'on'].map((word): [string, boolean] => [word, true]),
  ...['false', '0', 'no', 'off', ''].map((word): [string, boolean] => [word, false]),
]);

/** A conversion that refuses what it does not know, for fields with a declared type. */
export function toStrictBoolean(value: Json): boolean {
  const known = BOOLEAN_WORDS.get(toText(value).trim().toLowerCase());
  if (known === undefined) throw new ValueError(`${describe(value)} is neither true nor false.`);
  return known;
}

/** Deep equality, in which a number equals numeric text of the same value. */
export function equals(left: Json, right: Json): boolean {
  if (left === right) return true;
  if (typeof left === 'number' || typeof right === 'number')
    return numericValue(left) === numericValue(right);
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => equals(item, right[index] ?? null));
  }
  if (!isObject(left) || !isObject(right)) return false;
  return (
    fieldCount(left) === fieldCount(right) &&
    Object.entries(left).every(([key, value]) => {
      const other = ownField(right, key);
      return other !== undefined && equals(value, other);
    })
  );
}

/** Like `numericValue`, but an integer of any ordinary length keeps its exact place in an order. */
export function exactNumber(value: Json): number | bigint | undefined {
  const number = numericValue(value);
  if (number !== undefined || typeof value !== 'string') return number;
  return value.length <= LONGEST_NUMBER && WHOLE.test(value) ? BigInt(value) : undefined;
}

export function order<Value extends string | number | bigint>(left: Value, right: Value): number {
  if (left < right) return -1;
  return left > right ? 1 : 0;
}

/** Text beside text is ordered as text; a number beside numeric text, as numbers. */
export function compare(left: Json, right: Json): number {
  if (typeof left === 'string' && typeof right === 'string') return order(left, right);
  const [first, second] = [exactNumber(left), exactNumber(right)];
  if (first !== undefined && second !== undefined) return order(first, second);
  throw new ValueError(`Cannot compare ${describe(left)} with ${describe(right)}.`);
}

/** Whether a list has the item, text has the part, or an object has the key. */
export function contains(whole: Json, part: Json): boolean {
  if (whole === null) return false;
  if (Array.isArray(whole)) return whole.some((item) => equals(item, part));
  if (part === null) return false;
  return isObject(whole) ? Object.hasOwn(whole, toText(part)) : toText(whole).includes(toText(part));
}

/** Text that is the same for two values exactly when they are alike in type and content. */
export function identityOf(value: Json): string {
  return JSON.stringify(value, (_key, item: Json) =>
    isObject(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => order(a, b))) : item,
  );
}
