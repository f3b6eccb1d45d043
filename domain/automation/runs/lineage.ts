import { desc, eq, or, type SQL, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { runs } from '@/db/schema/runs';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import type { RunRow } from './run-rows';

// A lineage is a run and all that repeat it, however indirectly. They do the same work, so only the latest may go on.

type Member = Pick<RunRow, 'id' | 'firstRunId'>;

export function firstOfLineage({ id, firstRunId }: Member): string {
  return firstRunId ?? id;
}

export function inLineageOf(run: Member): SQL | undefined {
  const first = firstOfLineage(run);
  return or(eq(runs.id, first), eq(runs.firstRunId, first));
}

/** For a query of `runs`. */
export const IS_LATEST = sql`not exists (select from ${runs} later
  where later.first_run_id = coalesce(${runs}.first_run_id, ${runs}.id) and later.id > ${runs}.id)`;

export async function latestOfLineage(
  tx: Queries,
  run: Member,
): Promise<Pick<RunRow, 'id' | 'finishedAt'> | undefined> {
  const [latest] = await tx
    .select({ id: runs.id, finishedAt: runs.finishedAt })
    .from(runs)
    .where(inLineageOf(run))
    .orderBy(desc(runs.id))
    .limit(1);
  return latest;
}

/**
 * For each of these runs whose work a later one has taken over, the latest such run. That may be a caller that was
 * run again from its start. A caller's retry is not one, as it calls only some of its subprocesses anew.
 */
export function findSuccessors(
  { db }: DbContext,
  { organizationId }: Actor,
  ids: readonly string[],
): Promise<{ runId: string; successorId: string }[]> {
  return db.tenant(organizationId, (tx) =>
    tx.execute<{ runId: string; successorId: string }>(sql`
      with recursive upwards as (
        select id as run_id, id, first_run_id, caller from ${runs} where id = any(${sql.param(ids)}::uuid[])
        union all
        select upwards.run_id, above.id, above.first_run_id, above.caller
        from upwards join ${runs} above on above.id = (upwards.caller::json ->> 'runId')::uuid)
      select distinct on (run_id) run_id as "runId", later.id as "successorId"
      from upwards join ${runs} later
        on later.first_run_id = coalesce(upwards.first_run_id, upwards.id) and later.id > upwards.id
      where upwards.id = run_id or not later.is_retry
      order by run_id, later.id desc`),
  );
}
