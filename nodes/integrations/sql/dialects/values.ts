import { tryParseJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';

// How values come out of every database. docs/guide/databases.md has the table.

const DIGITS_A_DOUBLE_HOLDS = 15;

function withoutTrailingZeros(text: string): string {
  return text.includes('.') ? text.replace(/(?<!0)0+$/, '').replace(/\.$/, '') : text;
}

/** An integer or a decimal: a number if that loses nothing, and otherwise text with every digit. */
export function exactNumber(written: string): number | string {
  if (!/^-?\d*\.?\d+$/.test(written)) return written;
  const plain = withoutTrailingZeros(written);
  const value = Number(plain);
  if (!plain.includes('.')) return Number.isSafeInteger(value) ? value : plain;
  const digits = plain.replace('.', '').replace(/^-?0*/, '');
  return digits.length <= DIGITS_A_DOUBLE_HOLDS && Math.abs(value) > 1e-300 ? value : written;
}

/** JSON has no NaN or infinity. */
export function floatValue(value: number): number | string {
  return Number.isFinite(value) ? value : String(value);
}

/** A four-byte float as the shortest decimal that means it, so 0.1 and not 0.10000000149. */
export function singleFloatValue(value: number): number | string {
  const shortest = [6, 7, 8]
    .map((digits) => Number(value.toPrecision(digits)))
    .find((each) => Math.fround(each) === value);
  return floatValue(shortest ?? value);
}

/** A time, or a date and time, as ISO 8601 and exactly as it is stored. */
export function wallTime(written: string): string {
  return withoutTrailingZeros(written.replace(/^([\d-]{10}) /, '$1T'));
}

/** The date and time that `date` is in UTC, with this fraction of a second in place of its own. */
export function utcTime(date: Date, nanoseconds: number): string {
  return wallTime(`${date.toISOString().replace(/\.\d+Z$/, '')}.${String(nanoseconds).padStart(9, '0')}`);
}

export function bytesValue(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('base64');
}

/** A document that is no JSON to us, such as one that nests too deeply, stays text. */
export function documentValue(text: string): Json {
  const value = tryParseJson(text);
  return value === undefined ? text : value;
}
