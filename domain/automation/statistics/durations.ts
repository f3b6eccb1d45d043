import { type SQL, sql } from 'drizzle-orm';

/** Each bin reaches this much further than the one before, so its middle is within 4.8% of all that it holds. */
const GROWTH = 1.1;
const INSTANT_BIN = -1;

/** Never negative, though two machines' clocks may disagree. */
export function millisecondsBetween(start: SQL, end: SQL): SQL {
  return sql`greatest(date_part('epoch', ${end} - ${start}) * 1000, 0)::bigint`;
}

export function binOf(milliseconds: SQL): SQL {
  return sql`coalesce(
    ceil(ln(nullif(${milliseconds}, 0)::float8) / ${sql.raw(String(Math.log(GROWTH)))}::float8),
    ${sql.raw(String(INSTANT_BIN))})::smallint`;
}

/** Its bins are in rising order. */
export interface Histogram {
  bins: number[];
  binRuns: number[];
}

/** The duration that this share of the runs did not exceed. Null without runs. */
export function percentile({ bins, binRuns }: Histogram, share: number): number | null {
  let toPass = Math.ceil(share * binRuns.reduce((sum, runs) => sum + runs, 0));
  for (const [index, bin] of bins.entries()) {
    toPass -= binRuns[index] ?? 0;
    if (toPass <= 0)
      return bin === INSTANT_BIN ? 0 : Number(((2 * GROWTH ** bin) / (GROWTH + 1)).toPrecision(4));
  }
  return null;
}
