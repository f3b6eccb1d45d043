import { DateTime, type Zone } from 'luxon';
import type { Json } from '@/lib/json';
import { messageOf } from '@/model/errors';
import { ValueError } from '../syntax/errors';
import { finite } from '../values/arithmetic';
import { formatted, readFormatted } from '../values/date-formats';
import { type Amounts, toAmounts, toUnit, unitNamed } from '../values/durations';
import { MILLISECONDS_IN, toInstant } from '../values/instants';
import { numericValue, toNumber, toText } from '../values/values';
import { namesZone, toZone } from '../values/zones';
import { type Builtin, builtin } from './builtin';
import { anything, optional } from './parameters';

// Calendar work takes about as long as this many plain operations.
const WORK_PER_CALL = 50;

function timeAt(milliseconds: number, zone: Zone): DateTime {
  return DateTime.fromMillis(milliseconds, { zone });
}

function timeOf(date: Json, zone: Zone): DateTime {
  return inRange(timeAt(toInstant(date, zone), zone));
}

function inRange(time: DateTime): DateTime {
  if (time.isValid && time.year >= 0 && time.year <= 9999) return time;
  throw new ValueError('The date is outside the years 0 to 9999.');
}

function iso(time: DateTime): string {
  return inRange(time).toISO() as string;
}

/** People write these two in either order, or the zone alone. */
function formatAndZone(first: Json = null, second: Json = null): [string, Zone] {
  const [format, zone] = namesZone(first) ? [second, first] : [first, second];
  return [toText(format), toZone(zone)];
}

function amountsAndZone(amount: Json, unit: Json = null, zone: Json = null): [Amounts, Zone] {
  if (unitNamed(amount)) return [{ [toUnit(amount)]: toNumber(unit) }, toZone(zone)];
  if (numericValue(amount) !== undefined) return [{ [toUnit(unit)]: toNumber(amount) }, toZone(zone)];
  return [toAmounts(amount), toZone(unit ?? zone)];
}

function between(from: DateTime, to: DateTime, unitName: Json): number {
  const unit = toUnit(unitName);
  if (unit === 'months' || unit === 'years' || unit === 'days' || unit === 'weeks')
    return to.diff(from, unit).get(unit);
  return (to.toMillis() - from.toMillis()) / MILLISECONDS_IN[unit];
}

/** Charges for the call, and reports Luxon's own refusals, such as of parts that contradict, as bad values. */
function calendrical(plain: Builtin): Builtin {
  return {
    ...plain,
    call(args, context) {
      context.budget.spend(WORK_PER_CALL);
      try {
        return plain.call(args, context);
      } catch (error) {
        throw error instanceof ValueError
          ? error
          : new ValueError(`This date cannot be worked out: ${messageOf(error)}.`);
      }
    },
  };
}

export const dateFunctions: Builtin[] = [
  builtin({
    names: ['now'],
    parameters: [optional(anything('zone'))],
    summary: 'The present time as ISO 8601 text, in UTC unless given a zone.',
    example: ['now()', '2026-03-01T08:00:00.000Z'],
    varies: true,
    call: ([zone], { now }) => iso(timeAt(now(), toZone(zone))),
  }),
  builtin({
    names: ['parseDate'],
    parameters: [anything('date'), optional(anything('format')), optional(anything('zone'))],
    summary:
      'A date as ISO 8601 text in UTC. One that could be read in two ways, such as `01/02/2026`, needs a ' +
      '[format](expressions.md#dates). One without an offset is read in the zone.',
    example: [
      'parseDate("01.03.2026 09:30", "DD.MM.YYYY HH:mm", "Europe/Berlin")',
      '2026-03-01T08:30:00.000Z',
    ],
    call: ([date, ...options]) => {
      const [format, zone] = formatAndZone(...options);
      return iso((format ? readFormatted(toText(date), format, zone) : timeOf(date, zone)).toUTC());
    },
  }),
  builtin({
    names: ['formatDate'],
    makesText: true,
    parameters: [anything('date'), optional(anything('format')), optional(anything('zone'))],
    summary:
      'The date as clocks in the zone show it, in a [format](expressions.md#dates) or else as ISO 8601.',
    example: ['formatDate("2026-03-01T08:30:00Z", "D MMM YYYY, HH:mm", "Asia/Tokyo")', '1 Mar 2026, 17:30'],
    call: ([date, ...options]) => {
      const [format, zone] = formatAndZone(...options);
      return format ? formatted(timeOf(date, zone), format) : iso(timeOf(date, zone));
    },
  }),
  builtin({
    names: ['addTime'],
    parameters: [
      anything('date'),
      anything('amount'),
      optional(anything('unit')),
      optional(anything('zone')),
    ],
    summary:
      'A later date, or with a negative amount an earlier one, in UTC. Give a number and a unit, or a length such as ' +
      '`"1h 30m"`. Days and longer units follow the calendar of the zone.',
    example: ['addTime("2026-01-31T08:00:00Z", 1, "month")', '2026-02-28T08:00:00.000Z'],
    call: ([date, ...options]) => {
      const [amounts, zone] = amountsAndZone(...options);
      return iso(timeOf(date, zone).plus(amounts).toUTC());
    },
  }),
  builtin({
    names: ['timeBetween'],
    parameters: [anything('from'), anything('to'), optional(anything('unit')), optional(anything('zone'))],
    summary:
      'How long after `from` is `to`, with decimals, in seconds unless given a unit. Negative if it is before.',
    example: ['timeBetween("2026-03-01T08:00:00Z", "2026-03-01T09:30:00Z", "hours")', 1.5],
    call: ([from, to, unit, zone]) =>
      finite(between(timeOf(from, toZone(zone)), timeOf(to, toZone(zone)), unit ?? 'seconds')),
  }),
].map(calendrical);
