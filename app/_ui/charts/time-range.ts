import type { Interval } from '@/model/intervals';

/** A preset's name, or two instants joined by `..`. It is text, so that it can be stored or be part of an address. */
export type TimeRange = string;

export interface Bounds {
  from: string;
  /** Null for a range that reaches to the present. */
  to: string | null;
}

const HOUR_MS = 3_600_000;
const QUARTER_HOUR_MS = HOUR_MS / 4;

/** The start of the viewer's day, some days after that of `time`. */
export function midnight(time: Date, daysLater = 0): Date {
  return new Date(time.getFullYear(), time.getMonth(), time.getDate() + daysLater);
}

function lastHours(hours: number): (now: Date) => Date {
  return (now) => new Date(Math.floor(now.getTime() / QUARTER_HOUR_MS) * QUARTER_HOUR_MS - hours * HOUR_MS);
}

export const PRESETS: Record<string, { name: string; start(now: Date): Date }> = {
  hour: { name: 'Last hour', start: lastHours(1) },
  today: { name: 'Today', start: (now) => midnight(now) },
  day: { name: 'Last 24 hours', start: lastHours(24) },
  week: { name: 'Last 7 days', start: (now) => midnight(now, -6) },
  month: { name: 'Last 30 days', start: (now) => midnight(now, -29) },
  quarter: { name: 'Last 90 days', start: (now) => midnight(now, -89) },
};

export function between(from: string, to: string): TimeRange {
  return `${from}..${to}`;
}

/** Undefined for text that is no range. */
export function boundsOf(range: TimeRange, now = new Date()): Bounds | undefined {
  const preset = Object.hasOwn(PRESETS, range) && PRESETS[range];
  if (preset) return { from: preset.start(now).toISOString(), to: null };
  const [from, to] = range.split('..').map((text) => new Date(text));
  return from && to && from < to ? { from: from.toISOString(), to: to.toISOString() } : undefined;
}

export function viewerTimeZone(): string {
  return Intl.DateTimeFormat().resolvedOptions().timeZone;
}

const TIME = new Intl.DateTimeFormat(undefined, { hour: 'numeric', minute: '2-digit' });
const DAY = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric' });
const MONTH = new Intl.DateTimeFormat(undefined, { month: 'short', year: 'numeric' });
const DAY_AND_TIME = new Intl.DateTimeFormat(undefined, {
  month: 'short',
  day: 'numeric',
  hour: 'numeric',
  minute: '2-digit',
});

/** Such as "Mar 3 – 9" for whole days, and with the times otherwise. */
export function nameOfPeriod(from: string, to: string): string {
  const [start, end] = [new Date(from), new Date(to)];
  const isWholeDays = [start, end].every((time) => time.getTime() === midnight(time).getTime());
  return isWholeDays ? DAY.formatRange(start, midnight(end, -1)) : DAY_AND_TIME.formatRange(start, end);
}

/** For a chart's axis. */
export function labelOfPeriod(from: string, interval: Interval): string {
  const format = { quarter_hour: TIME, hour: TIME, day: DAY, week: DAY, month: MONTH }[interval];
  return format.format(new Date(from));
}
