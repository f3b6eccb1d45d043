import { ValueError } from '@/expression/syntax/errors';
import { describe } from '@/lib/json';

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
