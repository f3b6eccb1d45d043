import { DateTime, IANAZone } from 'luxon';
import { ianaName } from '@/lib/time-zones';
import { Refusal } from '@/model/errors';
import type { Interval } from '@/model/intervals';
import { grouped } from '@/model/limits';

/** It holds `from`, and ends just before `to`. */
export interface Period {
  from: Date;
  to: Date;
}

/** Every time zone's offset, and every change of its clocks, is a whole number of these. */
const QUARTER_HOUR_MS = 900_000;
const [FIRST_YEAR, LAST_YEAR] = [2000, 2999];
export const MAX_PERIODS = 1_000;

/** Widens a range to whole quarters of an hour, which are the finest that statistics keep. */
export function wholeQuarters({ from, to }: Period): Period {
  if (!(from < to)) throw new Refusal('BAD_INPUT', '"from" must be before "to".');
  if (from.getUTCFullYear() < FIRST_YEAR || to.getUTCFullYear() > LAST_YEAR)
    throw new Refusal('BAD_INPUT', `"from" and "to" must be in the years ${FIRST_YEAR} to ${LAST_YEAR}.`);
  return {
    from: new Date(Math.floor(from.getTime() / QUARTER_HOUR_MS) * QUARTER_HOUR_MS),
    to: new Date(Math.ceil(to.getTime() / QUARTER_HOUR_MS) * QUARTER_HOUR_MS),
  };
}

function nextStart(time: DateTime, interval: Interval): DateTime {
  if (interval === 'quarter_hour') return time.plus(QUARTER_HOUR_MS);
  if (interval !== 'hour')
    return time
      .startOf(interval)
      .plus({ [interval]: 1 })
      .startOf(interval);
  // Some clocks change by half an hour, so the next full hour may be further off than it looks.
  const next = time.plus({ minutes: 60 - time.minute });
  return next.minute === 0 ? next : nextStart(next, interval);
}

/** Cuts a range of whole quarters where the zone's clocks begin a new interval. The first and last part may be short. */
export function divide({ from, to }: Period, interval: Interval, zoneName: string): Period[] {
  const zone = ianaName(zoneName);
  if (!IANAZone.isValidZone(zone))
    throw new Refusal('BAD_INPUT', '"timeZone" must name a time zone, such as Europe/Berlin or UTC.');
  const periods: Period[] = [];
  for (let start: DateTime = DateTime.fromJSDate(from, { zone }); start.toMillis() < to.getTime(); ) {
    if (periods.length === MAX_PERIODS)
      throw new Refusal(
        'BAD_INPUT',
        `The range has more than the limit of ${grouped(MAX_PERIODS)} intervals. Choose a longer interval.`,
      );
    const end = nextStart(start, interval);
    periods.push({ from: start.toJSDate(), to: new Date(Math.min(end.toMillis(), to.getTime())) });
    start = end;
  }
  return periods;
}
