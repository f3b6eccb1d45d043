import { and, eq, inArray, lte, type SQL, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { files } from '@/db/schema/files';
import { processes } from '@/db/schema/processes';
import { runs } from '@/db/schema/runs';
import { idsOf } from '@/domain/kit/rows';
import { removeFilesOf } from './removals';
import { lockFreeRuns } from './run-batches';
import { IS_STILL_NEEDED } from './still-needed';

const FILES_PER_BATCH = 200;

// Files have no cursor: one that is removed leaves the index, and one can be handed to a run that a cursor has passed.
function isOld(processId: string | SQL, endedBy: Date): SQL | undefined {
  return and(eq(files.processId, processId), lte(files.createdAt, endedBy), eq(files.state, 'kept'));
}

/** For a query of `processes`. */
export function hasOldFiles(endedBy: Date): SQL {
  return sql`exists (select from ${files} where ${isOld(sql`${processes.id}`, endedBy)})`;
}

/** Gives the files whose bytes are to be removed after the commit, or undefined if none is due. */
export async function removeNextFiles(
  tx: Queries,
  processId: string,
  endedBy: Date,
): Promise<string[] | undefined> {
  const owners = await tx
    .select({ id: runs.id })
    .from(files)
    .innerJoin(runs, eq(runs.id, files.runId))
    .where(and(isOld(processId, endedBy), lte(runs.finishedAt, endedBy), sql`not ${IS_STILL_NEEDED}`))
    .orderBy(files.createdAt)
    .limit(FILES_PER_BATCH);
  const free = await lockFreeRuns(tx, inArray(runs.id, idsOf(owners)), endedBy, IS_STILL_NEEDED);
  return free.length > 0 ? removeFilesOf(tx, free) : undefined;
}
