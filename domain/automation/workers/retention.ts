import { setTimeout } from 'node:timers/promises';
import { isOutage } from '@/db/errors';
import { organizationRetention, processRetention } from '@/db/schema/retention';
import { system } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import type { FileContext } from '@/domain/resources/files/context';
import { leaveToSweep, removeFiles } from '@/domain/resources/files/storing';
import { type Cleanup, findCleanups } from '../retention/cleanups';
import { lockRetention } from '../retention/policies';

/** Then it looks anew at what is due, so that one long backlog keeps nothing else waiting. */
const MAX_ROUND_MS = 60_000;

async function findAllCleanups({ db }: DbContext, now: Date): Promise<Cleanup[]> {
  const organizations = await system(db, (queries) =>
    queries
      .select({ id: organizationRetention.organizationId })
      .from(organizationRetention)
      .union(queries.select({ id: processRetention.organizationId }).from(processRetention)),
  );
  const cleanups: Cleanup[] = [];
  for (const { id } of organizations)
    cleanups.push(...(await db.tenant(id, (tx) => findCleanups(tx, id, now))));
  return cleanups;
}

/** Gives whether the cleanup has more to do. */
async function doBatch(context: FileContext, cleanup: Cleanup): Promise<boolean> {
  const { organizationId } = cleanup;
  try {
    const fileIds = await context.db.tenant(organizationId, async (tx) => {
      await lockRetention(tx, organizationId);
      return cleanup.doBatch(tx);
    });
    await removeFiles(context, organizationId, fileIds ?? []).catch(leaveToSweep(context));
    return fileIds !== undefined;
  } catch (error) {
    if (isOutage(error)) throw error;
    context.log.warn({ err: error, organizationId }, 'Could not remove some old data; trying again later.');
    return false;
  }
}

/** Removes what is due, a batch of each cleanup in turn. It rests for as long as it works, to leave room for runs. */
export async function applyRetention(
  context: FileContext,
  signal: AbortSignal,
  now = new Date(),
): Promise<void> {
  const stopAt = Date.now() + MAX_ROUND_MS;
  let cleanups = await findAllCleanups(context, now);
  do {
    const unfinished: Cleanup[] = [];
    for (const cleanup of cleanups) {
      if (signal.aborted) return;
      const startedAt = performance.now();
      if (await doBatch(context, cleanup)) unfinished.push(cleanup);
      await setTimeout(performance.now() - startedAt, undefined, { signal }).catch(() => {});
    }
    cleanups = unfinished;
  } while (cleanups.length > 0 && Date.now() < stopAt);
}
