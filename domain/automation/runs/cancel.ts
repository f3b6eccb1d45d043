import { and, eq, isNull, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { HAS_NOT_ENDED, runs, steps } from '@/db/schema/runs';
import type { Actor } from '@/domain/access/actor';
import { Refusal } from '@/model/errors';
import type { RunAddress } from '@/model/run';
import { type Alongside, auditOfRun } from './audit';
import type { AutomationContext } from './context';
import { afterRunEnded, wakeCaller } from './endings';
import { findRun, type Run, requireRun, SUMMARY_COLUMNS } from './queries';
import { NEWS_MAX_AGE_MS } from './run-rows';
import { wakeSoon } from './wake';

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
      checkAt: sql`case when ${runs.carrier} is null then now() else ${runs.checkAt} end`,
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
  context: AutomationContext,
  address: RunAddress,
  alongside?: Alongside,
): Promise<boolean> {
  const run = await context.db.tenant(address.organizationId, async (tx) => {
    const changed = (await endHeldRun(tx, address.runId)) ?? (await askToStop(tx, address.runId));
    if (changed) await alongside?.(tx);
    return changed;
  });
  if (run?.finishedAt) afterRunEnded(context, run, { status: 'cancelled', error: null });
  // An inline run's carrier finds the request at its next commit.
  else if (run && !run.carrier) wakeSoon(context, address);
  return run !== undefined;
}

/** A durable run asks before each effect whether it is cancelled. An express one does not, and must be given time to hear. */
async function untilHeard(
  context: AutomationContext,
  actor: Actor,
  { id, mode }: Run,
  askedAt: number,
): Promise<void> {
  if (mode !== 'express') return;
  const timeout = AbortSignal.timeout(Math.max(askedAt + NEWS_MAX_AGE_MS - Date.now(), 0));
  for await (const _ of context.events.watch(id, 'milestone', timeout))
    if ((await findRun(context, actor, id))?.finishedAt !== null) return;
}

/** Once it answers, the run begins no effect but those of its `finally` bodies. Asking again while the run is still stopping does no harm. */
export async function cancelRun(context: AutomationContext, actor: Actor, id: string): Promise<Run> {
  const { organizationId, id: runId, processId } = await requireRun(context, actor, id);
  const audit = auditOfRun(actor, 'cancelled', { id: runId, processId });
  const wasAsked = await requestCancellation(context, { organizationId, runId }, audit);
  const askedAt = Date.now();
  const run = await requireRun(context, actor, id);
  if (!wasAsked)
    throw new Refusal('CONFLICT', `This run cannot be cancelled: it has already ended as ${run.status}.`);
  context.events.announce(runId, 'progress');
  await untilHeard(context, actor, run, askedAt);
  return run;
}
