import { DateTime, type Zone } from 'luxon';
import { describe, isObject, type Json } from '@/lib/json';
import { isNumeric } from '@/lib/long-number';
import { DATE_ORDERS, isZeroDate, readDate } from '@/lib/written/dates';
import { settle } from '@/lib/written/readings';
import { ValueError } from '../syntax/errors';
import { numericValue, order } from './values';
import { toZone } from './zones';

const ISO_DATE = /^\d{4}-\d\d-\d\d(?:[T ]\d.*)?$/;
const PLAIN_ISO_DATE = /^\d{4}-\d\d-(\d\d)(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[-+]\d\d:\d\d)?)?$/;
const DAYS_IN_EVERY_MONTH = 28;
export const MAX_DATE_LENGTH = 100;

// As milliseconds this is March 1973, and as seconds the year 5138, so real timestamps fall on one side.
const MIN_MILLISECONDS = 1e11;
const MAX_MILLISECONDS = 8.64e15;
/** Too few digits for a Unix time after March 1973, or those of a date with its time. */
const NO_UNIX_TIME = /^(?!0$)(\d{1,8}|\d{14})(\.\d+)?$/;
/** A date with hours and minutes, and also the milliseconds of a day in 1976. */
const TWELVE_DIGITS = /^(19|20)\d{10}$/;
/** Some write this with the year first, and some with the year last. */
const SHORT_WITH_DASHES = /^\d\d-\d\d?-\d\d(?!\d)/;
/** A whole year, or what no version number has: a slash, a month's name or a time. */
const SIGN_OF_DATE = /\d{4}|\d\/ ?\d|[a-z]{3}[-./, ]*\d\d|\.\d\d,? \d\d?:/i;
const DATE_OR_VERSION = /^\d\d\.\d\d\.\d\d$/;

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
  if (typeof value !== 'string' || value.length > MAX_DATE_LENGTH || !ISO_DATE.test(value.trim()))
    return undefined;
  const text = value.trim().replace(' ', 'T');
  const plain = zone ? Number.NaN : plainInstant(text);
  if (!Number.isNaN(plain)) return plain;
  const time = DateTime.fromISO(text, { zone: zone ?? 'utc' });
  return time.isValid ? time.toMillis() : undefined;
}

/** The form of mail and HTTP headers, which alone may name a zone by letters: `Sun, 01 Mar 2026 08:30:00 EST`. */
function headerInstant(text: string): number | undefined {
  const time = DateTime.fromRFC2822(text);
  return time.isValid ? time.toMillis() : undefined;
}

/** What might be a date, as text. Microsoft Graph's `{ dateTime, timeZone }` becomes ISO 8601 with its offset. */
export function dateText(value: Json): string | undefined {
  if (isObject(value) && typeof value.dateTime === 'string') {
    const zone = toZone(value.timeZone);
    return (
      DateTime.fromISO(value.dateTime.slice(0, MAX_DATE_LENGTH), { zone, setZone: true }).toISO() ?? undefined
    );
  }
  const text = isNumeric(value) ? String(value) : value;
  return typeof text === 'string' && text.length <= MAX_DATE_LENGTH ? text.trim() : undefined;
}

function needsFormat(value: Json, doubt: string, format: string): ValueError {
  return new ValueError(`${describe(value)} ${doubt}; give its format, as in parseDate(date, "${format}").`);
}

/** Dates that are written alike, in ISO 8601. Undefined unless all are dates. */
function readDates(texts: string[]): string[] | undefined {
  const settled = settle(
    texts,
    DATE_ORDERS.map((dateOrder) => (text: string) => readDate(text, dateOrder)),
  );
  if ('values' in settled) return settled.values;
  if (settled.fault !== 'ambiguous') return undefined;
  const text = texts[settled.at] ?? '';
  const format = text.includes('/') ? 'D/M/YYYY' : 'D-M-YYYY';
  throw needsFormat(text, `could be ${settled.candidates.join(' or ')}`, format);
}

function unixInstant(text: string): number | undefined {
  const epoch = NO_UNIX_TIME.test(text) ? undefined : numericValue(text);
  if (epoch === undefined || Math.abs(epoch) > MAX_MILLISECONDS) return undefined;
  if (TWELVE_DIGITS.test(text) && readDates([text]))
    throw needsFormat(text, 'could be a date with its time, or a Unix time', 'YYYYMMDDHHmm');
  return Math.round(Math.abs(epoch) < MIN_MILLISECONDS ? epoch * 1000 : epoch);
}

function writtenInstant(text: string, zone: Zone | undefined): number | undefined {
  const date = readDates([text])?.[0];
  if (date && SHORT_WITH_DASHES.test(text))
    throw needsFormat(text, 'could have its year first or last', 'YY-MM-DD');
  return date ? isoInstant(date, zone) : headerInstant(text);
}

/** Any date that can mean one thing only, in milliseconds. One without an offset is read in `zone`, or else in UTC. */
export function toInstant(value: Json, zone?: Zone): number {
  const text = dateText(value) ?? '';
  const instant = isoInstant(text, zone) ?? unixInstant(text) ?? writtenInstant(text, zone);
  if (instant !== undefined) return instant;
  if (isZeroDate(text)) throw new ValueError(`${describe(value)} stands for a date that has not been set.`);
  throw new ValueError(
    `${describe(value)} is not a date; write it like 2026-03-01T08:30:00Z, or give parseDate its format.`,
  );
}

/** For values such as 25.03.26, which are refused only if it matters whether they are dates. */
function requireSameOrderAsText(texts: string[], instants: number[]): void {
  const byText = texts
    .map((text, at) => ({ text, instant: instants[at] ?? 0 }))
    .sort((a, b) => order(a.text, b.text));
  const early = byText.find(({ instant }, at) => instant < (byText[at - 1]?.instant ?? instant));
  if (early) throw needsFormat(early.text, 'could be a date or a version', 'DD.MM.YY');
}

/**
 * For putting values in order where nobody has said that they are dates. Undefined unless all are: 1.2.10 is more
 * likely a version, and 01-02-03 a shelf.
 */
export function instantsOf(values: Json[]): number[] | undefined {
  const texts = values.map((value) => dateText(value) ?? '');
  if (!texts.every((text) => SIGN_OF_DATE.test(text) || DATE_OR_VERSION.test(text))) return undefined;
  const instants = readDates(texts)?.map((date) => toInstant(date));
  if (instants && texts.every((text) => DATE_OR_VERSION.test(text))) requireSameOrderAsText(texts, instants);
  return instants;
}

export const MILLISECONDS_IN = {
  milliseconds: 1,
  seconds: 1_000,
  minutes: 60_000,
  hours: 3_600_000,
  days: 86_400_000,
  weeks: 604_800_000,
} as const;
