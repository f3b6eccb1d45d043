import { and, eq, isNull, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { runs, steps } from '@/db/schema/runs';
import { Refusal } from '@/model/errors';
import type { RunAddress } from '@/model/run';
import type { Actor } from '../identity/actor';
import type { Platform } from '../platform';
import { type Alongside, auditOfRun } from './audit';
import { afterRunEnded, wakeCaller } from './endings';
import { type Run, requireRun, SUMMARY_COLUMNS } from './queries';
import { HAS_NOT_ENDED } from './run-rows';
import { nudgeSoon } from './wake';

/** Nothing drives a held run, so it ends here. Gives undefined if the run is not held. */
async function endHeldRun(tx: Queries, runId: string): Promise<Run | undefined> {
  const ending = { status: 'cancelled', finishedAt: new Date() } as const;
  const [ended] = await tx
    .update(runs)
    .set({ ...ending, held: false, cancelRequested: true })
    .where(and(eq(runs.id, runId), eq(runs.held, true)))
    .returning(SUMMARY_COLUMNS);
  if (!ended) return undefined;
  // A retry has open steps before it has begun.
  await tx
    .update(steps)
    .set(ending)
    .where(and(eq(steps.runId, runId), isNull(steps.finishedAt)));
  await wakeCaller(tx, ended);
  return ended;
}

async function askToStop(tx: Queries, runId: string): Promise<Run | undefined> {
  const [asked] = await tx
    .update(runs)
    .set({
      cancelRequested: true,
      checkAt: sql`case ${runs.mode} when 'durable' then now() else ${runs.checkAt} end`,
    })
    .where(and(eq(runs.id, runId), HAS_NOT_ENDED))
    .returning(SUMMARY_COLUMNS);
  return asked;
}

/**
 * Asks a run to stop; its `finally` bodies still run. The request is stored before it is signalled, so it
 * cannot be lost. Gives false if the run had already finished.
 */
export async function requestCancellation(
  platform: Platform,
  address: RunAddress,
  alongside?: Alongside,
): Promise<boolean> {
  const run = await platform.db.tenant(address.organizationId, async (tx) => {
    const changed = (await endHeldRun(tx, address.runId)) ?? (await askToStop(tx, address.runId));
    if (changed) await alongside?.(tx);
    return changed;
  });
  if (run?.finishedAt) afterRunEnded(platform, run, { status: 'cancelled', error: null });
  // The process that carries an express run finds the request when it next renews the lease.
  else if (run?.mode === 'durable') nudgeSoon(platform, address);
  return run !== undefined;
}

/** Asking again while the run is still stopping does no harm. */
export async function cancelRun(platform: Platform, actor: Actor, id: string): Promise<Run> {
  const { organizationId, id: runId, processId } = await requireRun(platform, actor, id);
  const audit = auditOfRun(actor, 'cancelled', { id: runId, processId });
  const wasAsked = await requestCancellation(platform, { organizationId, runId }, audit);
  const run = await requireRun(platform, actor, id);
  if (!wasAsked)
    throw new Refusal('CONFLICT', `This run cannot be cancelled: it has already ended as ${run.status}.`);
  platform.events.announce(runId, 'progress');
  return run;
}
