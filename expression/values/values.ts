import { parseJson } from '@/formats/parse-json';
import { describe, isListOrObject, isObject, type Json, type JsonObject, ownField } from '@/lib/json';
import { isNumeric, type Numeric, readNumber, toDouble } from '@/lib/long-number';
import { messageOf } from '@/model/errors';
import { ValueError } from '../syntax/errors';
import { compareNumbers } from './arithmetic';

const NUMERIC = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;

// Reading longer text for each item of a list would take quadratic time.
const MAX_NUMBER_LENGTH = 1_000;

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
  return isListOrObject(value) ? JSON.stringify(value) : String(value);
}

/** `subject` names the text in the error. */
export function fromJsonText(text: string, subject: string = describe(text)): Json {
  try {
    return parseJson(text, subject);
  } catch (error) {
    throw new ValueError(messageOf(error));
  }
}

/** A number, or the one that numeric text spells, with all its digits. */
export function exactValue(value: Json): Numeric | undefined {
  if (typeof value !== 'string') return isNumeric(value) ? value : undefined;
  if (value.length > MAX_NUMBER_LENGTH) return undefined;
  const text = value.trim();
  return NUMERIC.test(text) ? readNumber(text) : undefined;
}

export function toExact(value: Json): Numeric {
  const number = exactValue(value);
  if (number === undefined) throw new ValueError(`${describe(value)} is not a number.`);
  return number;
}

/** The nearest double, for a count, an index or a length of time. Data goes through `exactValue`. */
export function numericValue(value: Json): number | undefined {
  const exact = exactValue(value);
  const double = exact === undefined ? undefined : toDouble(exact);
  return Number.isFinite(double) ? double : undefined;
}

/** Likewise the nearest double. */
export function toNumber(value: Json): number {
  const double = toDouble(toExact(value));
  if (!Number.isFinite(double)) throw new ValueError(`${describe(value)} is too large.`);
  return double;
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
  if (isNumeric(left) || isNumeric(right)) return numericOrder(left, right) === 0;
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

export function order<Value extends string | number>(left: Value, right: Value): number {
  if (left < right) return -1;
  return left > right ? 1 : 0;
}

/** Undefined unless each is a number or numeric text. */
export function numericOrder(left: Json, right: Json): number | undefined {
  const first = exactValue(left);
  const second = first === undefined ? undefined : exactValue(right);
  return first === undefined || second === undefined ? undefined : compareNumbers(first, second);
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
  if (Array.isArray(value)) return `[${value.map(identityOf).join()}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const fields = Object.entries(value).sort(([a], [b]) => order(a, b));
  return `{${fields.map(([key, item]) => `${JSON.stringify(key)}:${identityOf(item)}`).join()}}`;
}
