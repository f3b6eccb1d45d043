import { type SQL, sql } from 'drizzle-orm';
import { SLOT_MINUTES } from '@/domain/automation/statistics/slots';
import type { Period } from './periods';

/** Slots of one length that follow each other. */
interface SlotRange {
  minutes: number;
  from: number;
  to: number;
}

/** The fewest slots that make up a range of whole quarters. */
function cover(from: number, to: number, [minutes, ...shorter] = SLOT_MINUTES): SlotRange[] {
  if (from >= to || minutes === undefined) return [];
  const slotMs = minutes * 60_000;
  const [first, last] = [Math.ceil(from / slotMs) * slotMs, Math.floor(to / slotMs) * slotMs];
  if (first >= last) return cover(from, to, shorter);
  return [...cover(from, first, shorter), { minutes, from: first, to: last }, ...cover(last, to, shorter)];
}

export function timestamps(times: (Date | number)[]): SQL {
  return sql`${sql.param(times.map((time) => new Date(time).toISOString()))}::text[]::timestamptz[]`;
}

/** The rows of a statistics table that make up the periods, each with its `period`, counted from 1. */
export function slotsOf(table: SQL, periods: Period[], condition: SQL): SQL {
  const ranges = periods.flatMap(({ from, to }, index) =>
    cover(from.getTime(), to.getTime()).map((stretch) => ({ ...stretch, period: index + 1 })),
  );
  const column = (key: keyof (typeof ranges)[number]): number[] => ranges.map((each) => each[key]);
  // The offset keeps the planner to one index scan for each stretch: it cannot estimate a join on a range.
  return sql`(
    select stretch.period, slot.*
    from unnest(
      ${sql.param(column('period'))}::int[], ${sql.param(column('minutes'))}::smallint[],
      ${timestamps(column('from'))}, ${timestamps(column('to'))}
    ) as stretch(period, minutes, since, until),
    lateral (
      select * from ${table}
      where minutes = stretch.minutes and starts_at >= stretch.since and starts_at < stretch.until and ${condition}
      offset 0
    ) as slot)`;
}
