import { and, desc, eq, getTableColumns, inArray, lt, sql } from 'drizzle-orm';
import { processes } from '@/db/schema/processes';
import { runs } from '@/db/schema/runs';
import type { RunStatus } from '@/model/run';
import { type Actor, amongAllowedProcesses, requireProcessAccess } from '../identity/actor';
import { type Page, type PageRequest, readPage } from '../paging';
import type { Platform } from '../platform';
import { isUuid } from '../validate';
import type { RunRow } from './run-rows';

const {
  input,
  output,
  request: _request,
  answer: _answer,
  files: _files,
  ...summaryColumns
} = getTableColumns(runs);

/** A run without its data, which can be large. */
export type Run = Pick<RunRow, keyof typeof summaryColumns>;

export interface RunFilter {
  processId?: string | null | undefined;
  status?: RunStatus | null | undefined;
}

export async function findRun({ db }: Platform, actor: Actor, id: string): Promise<Run | null> {
  if (!isUuid(id)) return null;
  const [run] = await db.tenant(actor.organizationId, (tx) =>
    tx.select(summaryColumns).from(runs).where(eq(runs.id, id)),
  );
  if (run) requireProcessAccess(actor, run.processId);
  return run ?? null;
}

export function readRunData(
  { db }: Platform,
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
  { db }: Platform,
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

export function matchingRuns(actor: Actor, { processId, status }: RunFilter): ReturnType<typeof and> {
  const ofProcess = processId && (isUuid(processId) ? eq(runs.processId, processId) : sql`false`);
  return and(
    amongAllowedProcesses(actor, runs.processId),
    ofProcess || undefined,
    status ? eq(runs.status, status) : undefined,
  );
}

/** Newest first. */
export function listRuns(
  { db }: Platform,
  actor: Actor,
  request: PageRequest & RunFilter,
): Promise<Page<Run>> {
  const matching = matchingRuns(actor, request);
  return readPage(request, {
    read: (afterId, limit) =>
      db.tenant(actor.organizationId, (tx) =>
        tx
          .select(summaryColumns)
          .from(runs)
          .where(and(matching, afterId ? lt(runs.id, afterId) : undefined))
          .orderBy(desc(runs.id))
          .limit(limit),
      ),
    keyOf: ({ id }) => id,
    isKey: isUuid,
    count: () => db.tenant(actor.organizationId, (tx) => tx.$count(runs, matching)),
  });
}
