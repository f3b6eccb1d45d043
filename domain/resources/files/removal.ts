import { inArray, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { files } from '@/db/schema/files';
import { runRemovals } from '@/db/schema/retention';
import { BORROWS_FILES, runs } from '@/db/schema/runs';

/** A run that keeps its files takes over those that it was started with, and those of a run that it retries or has called. */
async function handToBorrowers(tx: Queries, runIds: string[]): Promise<void> {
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
    where file.id = heirs.file_id and file.run_id in ${leaving} and heir.id not in ${leaving}
      and not exists (select from ${runRemovals} where run_id = heir.id and files_removed_at is not null)`);
}

/**
 * Gives up the files of finished runs, but for those that another run still uses. Nobody finds them from then on. Pass
 * the ids to `removeFiles` after the commit; the sweep makes it good if that fails.
 */
export async function releaseFilesOfRuns(tx: Queries, runIds: string[]): Promise<string[]> {
  const isTheirs = inArray(files.runId, runIds);
  if ((await tx.$count(files, isTheirs)) === 0) return [];
  await handToBorrowers(tx, runIds);
  const released = await tx
    .update(files)
    .set({ state: 'writing' })
    .where(isTheirs)
    .returning({ id: files.id });
  return released.map(({ id }) => id);
}
