import { type SQL, sql } from 'drizzle-orm';
import { NIL } from 'uuid';
import type { Database } from '@/db/database';
import { AWAITS_COUNTING } from '@/db/schema/runs';
import type { Actor } from '@/domain/access/actor';
import { type Histogram, percentile } from '@/domain/automation/statistics/durations';
import { measuredRuns } from '@/domain/automation/statistics/measures';
import type { Interval } from '@/model/intervals';
import { isFinished, RUN_STATUSES, type RunStatus } from '@/model/run';
import { divide, type Period, wholeQuarters } from './periods';
import { amongProcesses, liveRuns, readFigures, type Scope } from './scope';
import { slotsOf, timestamps } from './slot-ranges';

export interface RunFiguresRequest extends Scope {
  /** Without it, the whole range is one period. */
  interval?: Interval | null | undefined;
  /** Whose hours and days the intervals are. UTC unless given. */
  timeZone?: string | null | undefined;
  byProcess?: boolean;
  /** False leaves the percentiles null, and saves most of the work. */
  durations?: boolean;
}

type Sums = Record<RunStatus | 'promptTokens' | 'completionTokens', number>;

/** The runs that were accepted in a period, by their status now. */
export interface RunFigures extends Period, Sums {
  /** Set if the figures are by process. The process may have been deleted since. */
  processId: string | null;
  total: number;
  /** The share that failed, of those that succeeded or failed. */
  failureRate: number | null;
  /** Of the runs that have ended, and within 5% of the true value. */
  p50Ms: number | null;
  p95Ms: number | null;
}

type Row = Sums & Histogram & { period: number; processId: string };

const NO_RUNS: Sums & Histogram = {
  queued: 0,
  running: 0,
  waiting: 0,
  succeeded: 0,
  failed: 0,
  cancelled: 0,
  promptTokens: 0,
  completionTokens: 0,
  bins: [],
  binRuns: [],
};

function forEachStatus(column: (status: RunStatus) => string): SQL {
  return sql.raw(RUN_STATUSES.map((status) => `${column(status)} as ${status}`).join());
}

function statementFor(
  range: Period,
  periods: Period[],
  processes: SQL | undefined,
  { byProcess, durations = true }: RunFiguresRequest,
): SQL {
  const key = byProcess ? sql`process_id` : sql`${NIL}::uuid`;
  const slots =
    processes || byProcess
      ? sql`process_id <> ${NIL} and ${processes ?? sql`true`}`
      : sql`process_id = ${NIL}`;
  const live = sql`(
    ${liveRuns(AWAITS_COUNTING, range, processes)} union all ${liveRuns(sql`finished_at is null`, range, processes)})`;
  return sql`
    with parts as (
      select period, ${key} as key, ${forEachStatus((status) => (isFinished(status) ? status : '0'))},
        prompt_tokens, completion_tokens, bins, bin_runs
      from ${slotsOf(sql`run_statistics`, periods, slots)} as slot
      union all
      select width_bucket(created_at, (select ${timestamps(periods.map(({ from }) => from))})), ${key},
        ${forEachStatus((status) => `count(*) filter (where status = '${status}')`)},
        sum(prompt_tokens)::bigint, sum(completion_tokens)::bigint, array[bin], array[count(*)::int]
      from ${measuredRuns(live)} as run group by 1, 2, bin
    ), sums as (
      select period, key, ${forEachStatus((status) => `sum(${status})::float8`)},
        sum(prompt_tokens)::float8 as "promptTokens", sum(completion_tokens)::float8 as "completionTokens"
      from parts group by 1, 2
    ), histograms as (
      select period, key, json_agg(bin order by bin) as bins, json_agg(runs order by bin) as runs
      from (
        select period, key, bin, sum(runs) as runs
        from (select period, key, unnest(bins) as bin, unnest(bin_runs) as runs from parts) as entry
        where ${durations}::boolean and bin is not null group by 1, 2, 3
      ) as merged group by 1, 2
    )
    select sums.*, key as "processId", coalesce(bins, '[]') as bins, coalesce(runs, '[]') as "binRuns"
    from sums left join histograms using (period, key) order by period, key`;
}

function figuresOf(period: Period, processId: string | null, row: Sums & Histogram): RunFigures {
  const { queued, running, waiting, succeeded, failed, cancelled, promptTokens, completionTokens } = row;
  return {
    ...period,
    processId,
    ...{ queued, running, waiting, succeeded, failed, cancelled, promptTokens, completionTokens },
    total: RUN_STATUSES.reduce((sum, status) => sum + row[status], 0),
    failureRate: succeeded + failed > 0 ? failed / (succeeded + failed) : null,
    p50Ms: percentile(row, 0.5),
    p95Ms: percentile(row, 0.95),
  };
}

/**
 * Figures for each period of a range, oldest first; the range is widened to whole quarters of an hour. By process,
 * a period has figures for each process that ran in it. Otherwise it has one set, also if nothing ran.
 * The caller checks for `analytics:read`.
 */
export async function readRunFigures(
  { db }: { db: Database },
  actor: Actor,
  request: RunFiguresRequest,
): Promise<RunFigures[]> {
  const { interval, timeZone, byProcess = false } = request;
  const range = wholeQuarters(request);
  const periods = interval ? divide(range, interval, timeZone ?? 'UTC') : [range];
  const statement = statementFor(range, periods, amongProcesses(actor, request), request);
  const byPeriod = Map.groupBy(await readFigures<Row>(db, actor, statement), ({ period }) => period);
  return periods.flatMap((period, index) => {
    const rows = byPeriod.get(index + 1) ?? [];
    return byProcess
      ? rows.map((row) => figuresOf(period, row.processId, row))
      : figuresOf(period, null, rows[0] ?? NO_RUNS);
  });
}
