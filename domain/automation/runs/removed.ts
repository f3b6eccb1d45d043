import { eq, inArray, type SQL, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { runRemovals } from '@/db/schema/retention';
import { runs } from '@/db/schema/runs';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { findRows } from '@/domain/kit/rows';
import { Refusal } from '@/model/errors';

export type Removal = typeof runRemovals.$inferSelect;

export type Repeat = 'retry' | 'rerun';

/** What was asked for needs something that retention has removed. */
export class RemovedRefusal extends Refusal {}

export function readRemovals(
  context: DbContext,
  actor: Actor,
  runIds: readonly string[],
): Promise<Removal[]> {
  return findRows(context, actor, runRemovals, inArray(runRemovals.runId, [...runIds]));
}

/** For a query of `runs`. A run from the beginning needs only the files that the earlier one was started with. */
export function hasWhatItTakes(repeat: Repeat): SQL {
  const needsFiles = repeat === 'retry' ? sql`true` : sql`runs.files is not null`;
  return sql`not exists (select from ${runRemovals}
    where run_id = runs.id and (data_removed_at is not null or ${needsFiles}))`;
}

/** From here to the end of the transaction, retention leaves the run alone. */
export async function requireWhatItTakes(tx: Queries, runId: string, repeat: Repeat): Promise<void> {
  const isIt = eq(runs.id, runId);
  const [run] = await tx.select({ id: runs.id }).from(runs).where(isIt).for('key share');
  if (!run) throw new RemovedRefusal('NOT_FOUND', 'Retention has just deleted this run.');
  const [removal] = await tx
    .select({ dataRemovedAt: runRemovals.dataRemovedAt })
    .from(runRemovals)
    .where(
      sql`${eq(runRemovals.runId, runId)} and exists (select from ${runs} where ${isIt} and not (${hasWhatItTakes(repeat)}))`,
    );
  if (removal)
    throw new RemovedRefusal(
      'CONFLICT',
      `This run cannot be ${repeat === 'retry' ? 'retried' : 'run again'}, as retention has removed its ${removal.dataRemovedAt ? 'data' : 'files'}.`,
    );
}
