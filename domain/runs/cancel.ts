import { and, eq, isNull, sql } from 'drizzle-orm';
import { runs } from '@/db/schema/runs';
import type { RunAddress } from '@/model/run';
import type { Platform } from '../platform';
import { afterRunEnded, wakeCaller } from './endings';
import { nudgeSoon } from './wake';

/**
 * Asks a run to stop; its `finally` bodies still run. The request is stored before it is signalled, so it
 * cannot be lost. Gives false if the run had already finished.
 */
export async function requestCancellation(platform: Platform, address: RunAddress): Promise<boolean> {
  const isUnfinished = and(eq(runs.id, address.runId), isNull(runs.finishedAt));
  const run = await platform.db.tenant(address.organizationId, async (tx) => {
    // Nothing drives a held run, so it ends here.
    const [ended] = await tx
      .update(runs)
      .set({ status: 'cancelled', held: false, cancelRequested: true, finishedAt: new Date() })
      .where(and(isUnfinished, eq(runs.held, true)))
      .returning();
    if (ended) return wakeCaller(tx, ended).then(() => ended);
    const [asked] = await tx
      .update(runs)
      .set({
        cancelRequested: true,
        checkAt: sql`case ${runs.mode} when 'durable' then now() else ${runs.checkAt} end`,
      })
      .where(isUnfinished)
      .returning();
    return asked;
  });
  if (run?.finishedAt) afterRunEnded(platform, run);
  // The process that carries an express run finds the request when it next renews the lease.
  else if (run?.mode === 'durable') nudgeSoon(platform, address);
  return run !== undefined;
}
