import { DateTime, type Zone } from 'luxon';
import { describe, type Json } from '@/model/json';
import { ValueError } from './errors';
import { numericValue } from './values';

const ISO_DATE = /^\d{4}-\d\d-\d\d(?:[T ]\d.*)?$/;
const PLAIN_ISO_DATE = /^\d{4}-\d\d-(\d\d)(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[-+]\d\d:\d\d)?)?$/;
const DAYS_IN_EVERY_MONTH = 28;
export const LONGEST_DATE = 100;

// As milliseconds this is March 1973, and as seconds the year 5138, so real timestamps fall on one side.
const SMALLEST_MILLISECONDS = 1e11;
const LARGEST_MILLISECONDS = 8.64e15;

/** Many times quicker than Luxon, which tells in a long list. Gives NaN for all that it is not sure of. */
function plainInstant(text: string): number {
  const [matched, day, offset] = PLAIN_ISO_DATE.exec(text) ?? [];
  if (!matched) return Number.NaN;
  const date = text.slice(0, 10);
  // Date.parse takes 30 February for a day in March.
  if (Number(day) > DAYS_IN_EVERY_MONTH && new Date(date).getUTCDate() !== Number(day)) return Number.NaN;
  return Date.parse(offset || text === date ? text : `${text}Z`);
}

/** An ISO 8601 date or time in milliseconds. One without an offset is read in `zone`, or else in UTC. */
export function isoInstant(value: Json, zone?: Zone): number | undefined {
  if (typeof value !== 'string' || value.length > LONGEST_DATE || !ISO_DATE.test(value.trim()))
    return undefined;
  const text = value.trim().replace(' ', 'T');
  const plain = zone ? Number.NaN : plainInstant(text);
  if (!Number.isNaN(plain)) return plain;
  const time = DateTime.fromISO(text, { zone: zone ?? 'utc' });
  return time.isValid ? time.toMillis() : undefined;
}

/** The form of mail and HTTP headers: `Sun, 01 Mar 2026 08:30:00 GMT`. */
function headerInstant(value: Json): number | undefined {
  if (typeof value !== 'string' || value.length > LONGEST_DATE) return undefined;
  const time = DateTime.fromRFC2822(value);
  return time.isValid ? time.toMillis() : undefined;
}

/** Reads an ISO 8601 date, a mail header's date, or a Unix time in seconds or milliseconds. */
export function toInstant(value: Json, zone?: Zone): number {
  const epoch = numericValue(value);
  if (epoch !== undefined && Math.abs(epoch) <= LARGEST_MILLISECONDS) {
    return Math.round(Math.abs(epoch) < SMALLEST_MILLISECONDS ? epoch * 1000 : epoch);
  }
  const instant = isoInstant(value, zone) ?? headerInstant(value);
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
