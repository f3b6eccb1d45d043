import { ValueError } from '@/expression/syntax/errors';
import { describe, type Json } from '@/lib/json';
import { readColumn } from '@/lib/written/columns';

const DAY_OR_MONTH_FIRST = /^\s*\d\d?([-/.]) ?\d\d?\1 ?(\d\d|\d{4})(?![\d./-])/;

/** Text such as 05.03.2027, which each server reads as a date in a way of its own, or a list that holds some. */
export function isLocalDate(value: unknown): boolean {
  return Array.isArray(value)
    ? value.some(isLocalDate)
    : typeof value === 'string' && DAY_OR_MONTH_FIRST.test(value);
}

/** `reason` goes on from the value, as in "is not a date." */
export function dateParameterError(text: string, reason: string): ValueError {
  return new ValueError(
    `${describe(text)} ${reason} Read it first, as in formatDate(parseDate(date, "D/M/YYYY"), "YYYY-MM-DD").`,
  );
}

/** For a value that the server will take as a date. */
export function asIsoDate(value: Json): Json {
  if (Array.isArray(value)) return value.map(asIsoDate);
  if (!isLocalDate(value)) return value;
  const read = readColumn([String(value)], 'date', {});
  if ('values' in read) return read.values[0] ?? null;
  throw dateParameterError(String(value), read.reason.replace(/ Set .*/, ''));
}
