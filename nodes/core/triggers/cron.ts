import { Cron } from 'croner';
import { IANAZone } from 'luxon';
import { messageOf } from '@/model/errors';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

function fieldsOf(cron: string): string[] {
  return cron.trim().split(/\s+/);
}

/** Times as a wall clock shows them, written as if they were UTC. */
function onWallClock(cron: string): Cron {
  return new Cron(fieldsOf(cron).join(' '), { utcOffset: 0 });
}

/** A phrase that says what is wrong with it, if anything is. */
export function cronFault(cron: string): string | undefined {
  const { length } = fieldsOf(cron);
  if (length !== 5 && length !== 6) return `must have 5 fields, or 6 with seconds first, not ${length}`;
  if (/[^\w\s*,/?#-]/.test(cron)) return 'may hold only numbers, names and the marks * , - / ? #';
  try {
    return onWallClock(cron).nextRun() ? undefined : 'names a date that never comes';
  } catch (error) {
    const reason = messageOf(error).replace(/^CronPattern: |\.$/g, '');
    if (reason.includes('steps cannot be greater'))
      return 'has a step larger than its field; for a pace such as every 65 minutes, use intervalSeconds';
    return `is not valid cron: ${reason.charAt(0).toLowerCase()}${reason.slice(1)}`;
  }
}

export function isTimeZone(name: string): boolean {
  return /^[a-z]/i.test(name) && IANAZone.isValidZone(name);
}

/** It keeps a pace, in every hour or every few minutes, where others name times of day. */
function isFrequent(cron: string): boolean {
  const [minute = '', hour = ''] = fieldsOf(cron).slice(-5);
  return /[*/]/.test(minute) || /^(\*|0-23)(\/1)?$/.test(hour);
}

/** The first instant at which the zone's clocks show that time or a later one. */
function firstInstantAt(wall: number, offsetAt: (instant: number) => number): number {
  const readings = [wall - offsetAt(wall - DAY), wall - offsetAt(wall + DAY)].sort((a, b) => a - b);
  const exact = readings.find((instant) => instant + offsetAt(instant) === wall);
  if (exact !== undefined) return exact;
  // The clocks skip it, so the answer is the moment at which they jump. That is always a whole minute.
  let instant = Math.floor((readings[0] ?? wall) / MINUTE) * MINUTE;
  while (instant + offsetAt(instant) < wall) instant += MINUTE;
  return instant;
}

/**
 * Croner is right about a frequent schedule, and about a single daily time. But with several, as in
 * `15,45 2 * * *`, it drops those that the clocks skip and doubles those that they repeat. So times of day are
 * found on the wall clock, and placed in the zone here.
 */
export function nextCronTime(cron: string, timezone: string, after: Date): Date | null {
  if (isFrequent(cron)) return new Cron(fieldsOf(cron).join(' '), { timezone }).nextRun(after);
  const zone = IANAZone.create(timezone);
  const offsetAt = (instant: number): number => zone.offset(instant) * MINUTE;
  const times = onWallClock(cron);
  let wall = times.nextRun(new Date(after.getTime() + offsetAt(after.getTime())));
  for (; wall; wall = times.nextRun(wall)) {
    const instant = firstInstantAt(wall.getTime(), offsetAt);
    if (instant > after.getTime()) return new Date(instant);
  }
  return null;
}
