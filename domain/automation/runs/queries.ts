import { and, eq, getTableColumns, inArray, type SQL, sql } from 'drizzle-orm';
import { processes } from '@/db/schema/processes';
import { runs } from '@/db/schema/runs';
import { type Actor, amongAllowedProcesses, requireProcessAccess } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { requireFound } from '@/domain/kit/rows';
import { isUuid } from '@/domain/kit/validate';
import type { RunRow } from './run-rows';

const {
  input,
  output,
  request: _request,
  answer: _answer,
  files: _files,
  keptKeys: _keptKeys,
  ...summaryColumns
} = getTableColumns(runs);
export const SUMMARY_COLUMNS = summaryColumns;

/** A run without its data, which can be large. */
export type Run = Pick<RunRow, keyof typeof summaryColumns>;

export async function findRun({ db }: DbContext, actor: Actor, id: string): Promise<Run | null> {
  if (!isUuid(id)) return null;
  const [run] = await db.tenant(actor.organizationId, (tx) =>
    tx.select(summaryColumns).from(runs).where(eq(runs.id, id)),
  );
  if (run) requireProcessAccess(actor, run.processId);
  return run ?? null;
}

export async function requireRun(context: DbContext, actor: Actor, id: string): Promise<Run> {
  return requireFound('run', await findRun(context, actor, id));
}

function findVisible({ db }: DbContext, actor: Actor, condition: SQL | undefined): Promise<Run[]> {
  const wanted = and(condition, amongAllowedProcesses(actor, runs.processId));
  return db.tenant(actor.organizationId, (tx) => tx.select(summaryColumns).from(runs).where(wanted));
}

export function findRuns(context: DbContext, actor: Actor, ids: readonly string[]): Promise<Run[]> {
  return findVisible(context, actor, inArray(runs.id, [...ids]));
}

export function findRetriesOf(context: DbContext, actor: Actor, ids: readonly string[]): Promise<Run[]> {
  return findVisible(context, actor, and(sql`${runs.isRetry}`, inArray(runs.repeatsRunId, [...ids])));
}

export function readRunData(
  { db }: DbContext,
  actor: Actor,
  ids: readonly string[],
): Promise<Pick<RunRow, 'id' | 'input' | 'output'>[]> {
  return db.tenant(actor.organizationId, (tx) =>
    tx
      .select({ id: runs.id, input, output })
      .from(runs)
      .where(inArray(runs.id, [...ids])),
  );
}

export function findLatestRuns(
  { db }: DbContext,
  actor: Actor,
  processIds: readonly string[],
): Promise<Run[]> {
  const latestIds = sql`(
    select (select latest.id from ${runs} latest where latest.process_id = process.id order by latest.id desc limit 1)
    from ${processes} process where process.id in ${processIds})`;
  return db.tenant(actor.organizationId, (tx) =>
    tx.select(summaryColumns).from(runs).where(inArray(runs.id, latestIds)),
  );
}
