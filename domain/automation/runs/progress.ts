import { eq, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import type { Database } from '@/db/database';
import { GivenRows } from '@/db/insert-many';
import { HAS_NOT_ENDED, runs } from '@/db/schema/runs';
import { draft, isJustWritten, prepare, type Statement } from '@/db/statement';
import type { EndedRun, RunRow } from './run-rows';
import { stepInserts, type Unstored } from './step-inserts';
import { waking } from './wake';

const REPLACED = ['mode', 'error', 'failureUnreported', 'checkAt', 'finishedAt'] as const;

export type RunChanges = Pick<RunRow, 'status' | 'mode' | 'carrier' | 'checkAt'> &
  Partial<Pick<RunRow, 'output' | 'answer' | (typeof REPLACED)[number]>>;

/** What a run's carrier has to store. `run.carrier` is who asks, and is null for Temporal. */
export interface Progress extends Unstored {
  run: EndedRun & Pick<RunRow, 'carrier'>;
  changes: RunChanges;
}

export type Advanced = Pick<RunRow, 'status' | 'cancelRequested'>;

const GIVEN_KEYS = ['id', 'status', 'carrier', 'output', 'answer', ...REPLACED];
const GIVEN_RUNS = new GivenRows(runs, (key) => GIVEN_KEYS.includes(key));

const updateRuns = prepare(
  draft
    .update(runs)
    .set({
      ...Object.fromEntries(REPLACED.map((key) => [key, sql.raw(`given.${toSnakeCase(key)}`)])),
      // Whoever cancelled it has been told that it will end so.
      status: sql`case when given.status = 'succeeded' and ${runs.cancelRequested} then 'cancelled' else given.status end`,
      carrier: sql`case when ${runs.id} = any(${sql.placeholder('released')}::uuid[]) then null else ${runs.carrier} end`,
      output: sql`coalesce(given.output, ${runs.output})`,
      answer: sql`coalesce(given.answer, ${runs.answer})`,
    })
    .from(GIVEN_RUNS.source())
    .where(
      // Naming the ids twice keeps PostgreSQL to the primary key, however it joins.
      sql`${runs.id} = any(${sql.placeholder('id')}::uuid[]) and ${runs.id} = given.id
        and ${runs.carrier} is not distinct from given.carrier and ${HAS_NOT_ENDED}`,
    )
    .returning({ id: runs.id, status: runs.status, cancelRequested: runs.cancelRequested }),
);

function callerWakings({ run: { id, caller }, changes }: Progress): Statement[] {
  if (!caller || !changes.finishedAt) return [];
  const queries = waking(draft, caller.runId, caller.step, isJustWritten(runs, eq(runs.id, id)));
  return queries.map((query) => prepare(query)());
}

/** Gives undefined for a run that had ended already, or has passed to another carrier. Nothing of that one is stored. */
export async function storeProgress(
  db: Database,
  organizationId: string,
  batch: Progress[],
): Promise<(Advanced | undefined)[]> {
  const rows = batch.map(({ run: { id, carrier }, changes }) => ({
    failureUnreported: false,
    ...changes,
    id,
    carrier,
  }));
  const released = batch.filter(({ changes }) => changes.carrier === null).map(({ run }) => run.id);
  const updated = await db.tenantAtOnce(
    organizationId,
    updateRuns({ ...GIVEN_RUNS.arraysOf(rows), released: `{${released.join()}}` }),
    ...(await stepInserts(batch, { areNew: false })),
    ...batch.flatMap(callerWakings),
  );
  const byId = new Map(updated.map((row) => [row.id, row]));
  return batch.map(({ run }) => byId.get(run.id));
}
