/** What a time range can be divided into. A week begins on Monday. */
export const INTERVALS = ['quarter_hour', 'hour', 'day', 'week', 'month'] as const;
export type Interval = (typeof INTERVALS)[number];

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** The interval that divides a range of this length into as many parts as a chart can show. */
export function intervalFor(lengthMs: number): Interval {
  if (lengthMs <= 12 * HOUR_MS) return 'quarter_hour';
  if (lengthMs <= 3.5 * DAY_MS) return 'hour';
  if (lengthMs <= 100 * DAY_MS) return 'day';
  return lengthMs <= 400 * DAY_MS ? 'week' : 'month';
}
