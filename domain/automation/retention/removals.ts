import { and, inArray, isNotNull, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { logLines } from '@/db/schema/logs';
import { runRemovals } from '@/db/schema/retention';
import { runs, runValues, runVariables, steps } from '@/db/schema/runs';
import { stepNotes } from '@/db/schema/step-notes';
import { releaseFilesOfRuns } from '@/domain/resources/files/removal';
import type { Rule } from './rules';

// This edits text, as PostgreSQL's JSON refuses some of users' strings.
const BARE_BOOKKEEPING = sql`'{"sources":[],' || substring(${steps.bookkeeping} from '"spentMs":[^,}]+') || '}'`;

/** A caller that repeats its `Idempotency-Key` still learns the status, and why there is no body. */
const BARE_ANSWER = sql`'{' || substring(${runs.answer} from '"status":[0-9]+') || ',"headers":{"x-data-removed":"true"}}'`;

async function note(
  tx: Queries,
  runIds: string[],
  column: 'data_removed_at' | 'files_removed_at',
): Promise<void> {
  const when = sql.identifier(column);
  await tx.execute(sql`
    insert into ${runRemovals} (run_id, organization_id, ${when})
    select id, organization_id, now() from ${runs} where ${inArray(runs.id, runIds)}
    on conflict (run_id) do update set ${when} = coalesce(run_removals.${when}, now())`);
}

async function deleteRowsOfData(tx: Queries, runIds: string[]): Promise<void> {
  for (const table of [logLines, runValues, runVariables, stepNotes])
    await tx.delete(table).where(inArray(table.runId, runIds));
}

/** Statuses, times and errors stay. */
async function removeData(tx: Queries, runIds: string[]): Promise<void> {
  await deleteRowsOfData(tx, runIds);
  await tx
    .update(steps)
    .set({ output: null, held: null, request: null, logs: null, bookkeeping: BARE_BOOKKEEPING })
    .where(inArray(steps.runId, runIds));
  await tx
    .update(runs)
    .set({ input: null, request: null, output: null, answer: BARE_ANSWER })
    .where(inArray(runs.id, runIds));
  await note(tx, runIds, 'data_removed_at');
}

/** Gives the files whose bytes are to be removed after the commit. */
export async function removeFilesOf(tx: Queries, runIds: string[]): Promise<string[]> {
  await note(tx, runIds, 'files_removed_at');
  return releaseFilesOfRuns(tx, runIds);
}

/** Each gives the files whose bytes are to be removed after the commit. */
export const REMOVALS: Record<Rule['removes'], (tx: Queries, runIds: string[]) => Promise<string[]>> = {
  async 'the run'(tx, runIds) {
    const fileIds = await releaseFilesOfRuns(tx, runIds);
    await deleteRowsOfData(tx, runIds);
    await tx.delete(steps).where(inArray(steps.runId, runIds));
    await tx.delete(runs).where(inArray(runs.id, runIds));
    return fileIds;
  },
  async data(tx, runIds) {
    await removeData(tx, runIds);
    return [];
  },
  async 'data and files'(tx, runIds) {
    await removeData(tx, runIds);
    await tx
      .update(runs)
      .set({ files: null })
      .where(and(inArray(runs.id, runIds), isNotNull(runs.files)));
    return removeFilesOf(tx, runIds);
  },
};
