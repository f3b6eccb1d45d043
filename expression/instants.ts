import { DateTime } from 'luxon';
import { describe, type Json } from '@/model/json';
import { ValueError } from './errors';
import { numericValue } from './values';

const ISO_DATE = /^\d{4}-\d\d-\d\d(?:[T ]\d.*)?$/;

// As milliseconds this is March 1973, and as seconds the year 5138, so real timestamps fall on one side.
const SMALLEST_MILLISECONDS = 1e11;
const LARGEST_MILLISECONDS = 8.64e15;

/** An ISO 8601 date or time in milliseconds. One without an offset is read in `zone`. */
export function isoInstant(value: Json, zone = 'utc'): number | undefined {
  if (typeof value !== 'string' || !ISO_DATE.test(value.trim())) return undefined;
  const time = DateTime.fromISO(value.trim().replace(' ', 'T'), { zone });
  return time.isValid ? time.toMillis() : undefined;
}

/** Reads an ISO 8601 date, or a Unix time in seconds or milliseconds. */
export function toInstant(value: Json, zone = 'utc'): number {
  const epoch = numericValue(value);
  if (epoch !== undefined && Math.abs(epoch) <= LARGEST_MILLISECONDS) {
    return Math.abs(epoch) < SMALLEST_MILLISECONDS ? epoch * 1000 : epoch;
  }
  const instant = isoInstant(value, zone);
  if (instant !== undefined) return instant;
  throw new ValueError(`${describe(value)} is not a date; write it like 2026-03-01T08:30:00Z.`);
}

export const MILLISECONDS_IN = {
  milliseconds: 1,
  seconds: 1_000,
  minutes: 60_000,
  hours: 3_600_000,
  days: 86_400_000,
  weeks: 604_800_000,
} as const;

const DURATION_UNITS: readonly [RegExp, number][] = [
  [/^(ms|milliseconds?)$/, MILLISECONDS_IN.milliseconds],
  [/^(s|secs?|seconds?)$/, MILLISECONDS_IN.seconds],
  [/^(m|mins?|minutes?)$/, MILLISECONDS_IN.minutes],
  [/^(h|hrs?|hours?)$/, MILLISECONDS_IN.hours],
  [/^(d|days?)$/, MILLISECONDS_IN.days],
  [/^(w|weeks?)$/, MILLISECONDS_IN.weeks],
];

/** Reads "6h", "90 minutes" or "1h 30m" as milliseconds. */
export function toDuration(value: Json): number {
  const text = typeof value === 'string' ? value.toLowerCase().replace(/\s/g, '') : '';
  let total = 0;
  let read = 0;
  for (const [term, amount, unit = ''] of text.matchAll(/(\d+(?:\.\d+)?)([a-z]+)/gy)) {
    total += Number(amount) * (DURATION_UNITS.find(([name]) => name.test(unit))?.[1] ?? Number.NaN);
    read += term.length;
  }
  if (read > 0 && read === text.length && Number.isFinite(total)) return total;
  throw new ValueError(
    `${describe(value)} is not a length of time; write it like "30s", "15m", "6h" or "2d".`,
  );
}
