import { Duration } from 'luxon';
import { describe, isObject, type Json } from '@/lib/json';
import { ValueError } from '../syntax/errors';
import { MILLISECONDS_IN } from './instants';
import { toNumber } from './values';

export type TimeUnit = keyof typeof MILLISECONDS_IN | 'months' | 'years';
export type Amounts = Partial<Record<TimeUnit, number>>;

const MAX_DURATION_LENGTH = 100;

// "M" is months and "m" minutes, as in date formats.
const SPELLINGS: readonly [TimeUnit, RegExp][] = [
  ['months', /^M$/],
  ['milliseconds', /^(ms|millis|milliseconds?)$/i],
  ['seconds', /^(s|secs?|seconds?)$/i],
  ['minutes', /^(m|mins?|minutes?)$/i],
  ['hours', /^(h|hrs?|hours?)$/i],
  ['days', /^(d|days?)$/i],
  ['weeks', /^(w|weeks?)$/i],
  ['months', /^(mo|months?)$/i],
  ['years', /^(y|yrs?|years?)$/i],
];

export function unitNamed(name: Json): TimeUnit | undefined {
  return typeof name === 'string' ? SPELLINGS.find(([, spelling]) => spelling.test(name))?.[0] : undefined;
}

export function toUnit(name: Json): TimeUnit {
  const unit = unitNamed(name);
  if (unit) return unit;
  throw new ValueError(
    `${describe(name)} is not a unit of time; use milliseconds, seconds, minutes, hours, days, weeks, months or years.`,
  );
}

function amountsInWords(written: string): Amounts | undefined {
  const text = written.replace(/^[-+]|\s/g, '');
  const amounts: Amounts = {};
  let read = 0;
  for (const [term, amount, name = ''] of text.matchAll(/(\d+(?:\.\d+)?)([a-z]+)/giy)) {
    const unit = unitNamed(name);
    if (!unit) return undefined;
    amounts[unit] = (amounts[unit] ?? 0) + Number(amount) * (written.startsWith('-') ? -1 : 1);
    read += term.length;
  }
  return read > 0 && read === text.length ? amounts : undefined;
}

/** Reads "6h", "-90 minutes", "1h 30m", the ISO 8601 "PT6H", or `{ hours: 6 }`. */
export function toAmounts(value: Json): Amounts {
  if (isObject(value)) {
    return Object.fromEntries(
      Object.entries(value).map(([unit, amount]) => [toUnit(unit), toNumber(amount)]),
    );
  }
  const text = typeof value === 'string' && value.length <= MAX_DURATION_LENGTH ? value.trim() : '';
  const amounts = amountsInWords(text) ?? Duration.fromISO(text).toObject();
  if (Object.keys(amounts).length > 0) return amounts;
  throw new ValueError(
    `${describe(value)} is not a length of time; write it like "30s", "15m", "6h" or "2d".`,
  );
}

/** In milliseconds. */
export function toDuration(value: Json): number {
  const { months, years, ...fixed } = toAmounts(value);
  if (months || years)
    throw new ValueError(`${describe(value)} has no fixed length; give it in days or weeks.`);
  return Object.entries(fixed).reduce(
    (total, [unit, amount]) => total + amount * MILLISECONDS_IN[unit as keyof typeof fixed],
    0,
  );
}
