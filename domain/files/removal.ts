import { inArray, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { files } from '@/db/schema/files';
import { BORROWS_FILES, runs } from '@/db/schema/runs';
import type { Platform } from '../platform';
import { removeFiles } from './storing';

/** A run that stays takes over the files that it was started with, and those of a run that it retries or has called. */
async function handToHeirs(tx: Queries, runIds: string[]): Promise<void> {
  const leaving = sql`(select unnest(${`{${runIds}}`}::uuid[]))`;
  await tx.execute(sql`
    with recursive line (owner_id, id) as (
      select distinct run_id, run_id from ${files} where run_id in ${leaving}
      union
      select line.owner_id, next.id from line, lateral (
        select id from ${runs} where repeats_run_id = line.id and is_retry
        union all
        select (caller::json ->> 'runId')::uuid from ${runs} where id = line.id
      ) next (id)
    ), heirs (file_id, id) as (
      select file.id, line.id from line join ${files} file on file.run_id = line.owner_id
      union all
      select found[1]::uuid, id from ${runs}, regexp_matches(files, '"id":"([0-9a-f-]{36})"', 'g') found
      where ${BORROWS_FILES}
    )
    update ${files} file set run_id = heir.id, process_id = heir.process_id
    from heirs join ${runs} heir using (id)
    where file.id = heirs.file_id and file.run_id in ${leaving} and heir.id not in ${leaving}`);
}

/**
 * Removes the files of finished runs, but for those that another run still uses. Call it before deleting the runs,
 * and outside that transaction. It is safe to repeat.
 */
export async function removeFilesOfRuns(
  platform: Platform,
  organizationId: string,
  runIds: string[],
): Promise<void> {
  const ids = await platform.db.tenant(organizationId, async (tx) => {
    const isTheirs = inArray(files.runId, runIds);
    if ((await tx.$count(files, isTheirs)) === 0) return [];
    await handToHeirs(tx, runIds);
    return (await tx.select({ id: files.id }).from(files).where(isTheirs)).map(({ id }) => id);
  });
  await removeFiles(platform, organizationId, ids);
}
