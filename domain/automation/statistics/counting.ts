import { sql } from 'drizzle-orm';
import { NIL } from 'uuid';
import type { Database } from '@/db/database';
import { AWAITS_COUNTING } from '@/db/schema/runs';
import { MEASURED_COLUMNS, measuredRuns, measuredSteps } from './measures';
import { EVERY_LENGTH, startOfSlot } from './slots';

export const RUNS_PER_BATCH = 2_000;

const QUARTER = startOfSlot(sql`15`, sql`created_at`);
const SLOT = startOfSlot(sql`minutes`, sql`quarter`);

const TAKE_RUNS = sql`
  update runs set counted = true
  where ctid = any(array(
    select ctid from runs where ${AWAITS_COUNTING}
    order by id limit ${sql.raw(String(RUNS_PER_BATCH))} for no key update skip locked))
  returning ${MEASURED_COLUMNS}`;

const ADD_RUNS = sql`
  insert into run_statistics as stored (organization_id, process_id, minutes, starts_at,
    succeeded, failed, cancelled, prompt_tokens, completion_tokens, bins, bin_runs)
  select organization_id, scope, minutes, starts_at, sum(succeeded), sum(failed), sum(cancelled),
    sum(prompt_tokens), sum(completion_tokens), array_agg(bin), array_agg(succeeded + failed + cancelled)
  from (
    select organization_id, scope, minutes, ${SLOT} as starts_at, bin,
      sum(succeeded) as succeeded, sum(failed) as failed, sum(cancelled) as cancelled,
      sum(prompt_tokens) as prompt_tokens, sum(completion_tokens) as completion_tokens
    from (
      select organization_id, process_id, ${QUARTER} as quarter, bin,
        count(*) filter (where status = 'succeeded') as succeeded,
        count(*) filter (where status = 'failed') as failed,
        count(*) filter (where status = 'cancelled') as cancelled,
        sum(prompt_tokens) as prompt_tokens, sum(completion_tokens) as completion_tokens
      from ${measuredRuns(sql`taken`)} as run group by 1, 2, 3, 4
    ) as quarters, ${EVERY_LENGTH}, unnest(array[process_id, ${NIL}::uuid]) as scope
    group by 1, 2, 3, 4, 5
  ) as slots
  group by 1, 2, 3, 4
  on conflict on constraint run_statistics_pk do update set
    succeeded = stored.succeeded + excluded.succeeded,
    failed = stored.failed + excluded.failed,
    cancelled = stored.cancelled + excluded.cancelled,
    prompt_tokens = stored.prompt_tokens + excluded.prompt_tokens,
    completion_tokens = stored.completion_tokens + excluded.completion_tokens,
    (bins, bin_runs) = (
      select array_agg(bin), array_agg(runs) from (
        select bin, sum(runs) as runs
        from unnest(stored.bins || excluded.bins, stored.bin_runs || excluded.bin_runs) as entry(bin, runs)
        group by bin
      ) as merged)`;

const ADD_STEPS = sql`
  insert into node_statistics as stored (organization_id, process_id, node, minutes, starts_at,
    steps, failures, total_ms, longest_ms)
  select organization_id, process_id, node, minutes, ${SLOT}, sum(steps), sum(failures), sum(total_ms), max(longest_ms)
  from (
    select organization_id, process_id, node, ${QUARTER} as quarter,
      count(*) as steps, count(*) filter (where failed) as failures, sum(ms) as total_ms, max(ms) as longest_ms
    from ${measuredSteps(sql`taken`)} as step group by 1, 2, 3, 4
  ) as quarters, ${EVERY_LENGTH}
  group by 1, 2, 3, 4, 5
  on conflict on constraint node_statistics_pk do update set
    steps = stored.steps + excluded.steps,
    failures = stored.failures + excluded.failures,
    total_ms = stored.total_ms + excluded.total_ms,
    longest_ms = greatest(stored.longest_ms, excluded.longest_ms)`;

/**
 * Adds a batch of ended runs to the statistics, and gives whether more may be waiting. One statement marks the
 * runs and adds them, so each counts once, whenever it was committed and whoever crashes.
 */
export function countBatch(db: Database, organizationId: string): Promise<boolean> {
  return db.tenant(organizationId, async (tx) => {
    // Two batches would take the same sums in different orders. The organization is locked first for a like
    // reason: its deletion takes it before its runs.
    await tx.execute(sql`
      select pg_advisory_xact_lock(hashtext('millrace.statistics'), hashtext(id::text)), set_config('jit', 'off', true)
      from organizations for key share`);
    const [batch] = await tx.execute<{ size: number }>(sql`
      with taken as (${TAKE_RUNS}), added_runs as (${ADD_RUNS}), added_steps as (${ADD_STEPS})
      select count(*)::int as size from taken`);
    return batch?.size === RUNS_PER_BATCH;
  });
}

/** Counts an organization's ended runs now, so that they can be deleted. */
export async function countRunsOf(db: Database, organizationId: string): Promise<void> {
  while (await countBatch(db, organizationId));
}
