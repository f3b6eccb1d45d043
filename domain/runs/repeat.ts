import { eq } from 'drizzle-orm';
import { runs } from '@/db/schema/runs';
import { Refusal } from '@/model/errors';
import { isFinished } from '@/model/run';
import type { Actor } from '../identity/actor';
import type { Platform } from '../platform';
import { type Published, requirePublishedVersion } from '../processes/queries';
import { type Repeat, requireWhatItTakes } from '../retention/removed';
import { acceptRun, dispatchRun, newRun, type Trigger } from './accept';
import { type Alongside, auditOfRun } from './audit';
import { carryOver } from './carry-over';
import { findRetriesOf, type Run, requireRun } from './queries';
import type { RunRow } from './run-rows';

interface Repetition {
  earlier: RunRow;
  published: Published;
  /** It has no caller even if the earlier run had, as that caller has had its result. */
  trigger: Trigger;
}

export async function prepareRepetition(
  platform: Platform,
  actor: Actor,
  run: Run,
  repeat: Repeat,
): Promise<Repetition> {
  const [row] = await platform.db.tenant(run.organizationId, async (tx) => {
    await requireWhatItTakes(tx, run.id, repeat);
    return tx.select().from(runs).where(eq(runs.id, run.id));
  });
  const earlier = row as RunRow;
  const { id, triggerType, input, files, request } = earlier;
  return {
    earlier,
    published: await requirePublishedVersion(platform, actor, run.processId),
    trigger: {
      type: triggerType,
      input: { value: input, files: files ?? [] },
      request: request ?? undefined,
      repeatsRunId: id,
    },
  };
}

/**
 * A retry is a new run, because finished steps never change and every worker may have them cached.
 * Gives false if the run has a retry already.
 */
export async function startRetry(
  platform: Platform,
  actor: Actor,
  run: Run,
  alongside?: Alongside,
): Promise<boolean> {
  const { earlier, published, trigger } = await prepareRepetition(platform, actor, run, 'retry');
  const { process } = await platform.versions.get(run.organizationId, run.versionId);
  // It runs the earlier version, under today's pause and concurrency limit.
  const retry: RunRow = { ...newRun(published, trigger), versionId: run.versionId, isRetry: true };
  const isFirst = await platform.db.tenant(run.organizationId, async (tx) => {
    await requireWhatItTakes(tx, run.id, 'retry');
    const [inserted] = await tx.insert(runs).values(retry).onConflictDoNothing().returning({ id: runs.id });
    if (!inserted) return false;
    await carryOver(tx, earlier, retry, process);
    await alongside?.(tx);
    return true;
  });
  if (isFirst) dispatchRun(platform, retry);
  return isFirst;
}

/** Goes on from the failed or cancelled steps. Asking again gives the same retry. */
export async function retryRun(platform: Platform, actor: Actor, id: string): Promise<Run> {
  const run = await requireRun(platform, actor, id);
  if (run.status !== 'failed' && run.status !== 'cancelled') {
    const state = isFinished(run.status) ? 'has succeeded' : `is still ${run.status}`;
    throw new Refusal('CONFLICT', `Only a failed or cancelled run can be retried, and this one ${state}.`);
  }
  await startRetry(platform, actor, run, auditOfRun(actor, 'retried', run));
  const [retry] = await findRetriesOf(platform, actor, [run.id]);
  return retry as Run;
}

/** Starts the published version with what an earlier run was given. */
export async function rerunRun(platform: Platform, actor: Actor, id: string): Promise<Run> {
  const run = await requireRun(platform, actor, id);
  if (!isFinished(run.status))
    throw new Refusal(
      'CONFLICT',
      `This run is still ${run.status}; cancel it or let it end before you run it again.`,
    );
  const { published, trigger } = await prepareRepetition(platform, actor, run, 'rerun');
  // First, as the run is committed together with others.
  await platform.db.tenant(run.organizationId, auditOfRun(actor, 'rerun', run));
  return requireRun(platform, actor, (await acceptRun(platform, published, trigger)).runId);
}
