import { eq } from 'drizzle-orm';
import { runs } from '@/db/schema/runs';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { Refusal } from '@/model/errors';
import { isFinished } from '@/model/run';
import { stepName } from '@/model/step';
import type { ProcessContext } from '../processes/context';
import { type Published, requirePublishedVersion } from '../processes/queries';
import { acceptRun, dispatchRun, newRun, type Trigger } from './accept';
import { type Alongside, auditOfRun } from './audit';
import { carryOver } from './carry-over';
import type { AutomationContext } from './context';
import { findSuccessors, firstOfLineage, latestOfLineage } from './lineage';
import { findRetriesOf, type Run, requireRun } from './queries';
import { type Repeat, requireWhatItTakes } from './removed';
import type { RunRow } from './run-rows';
import { applyDecisions, type Decision, storeDecided } from './unknown-outcomes';

interface Repetition {
  earlier: RunRow;
  /** Of its lineage. It may be `earlier` itself. */
  latest: Pick<RunRow, 'id' | 'finishedAt'>;
  published: Published;
  /** It has no caller even if the earlier run had, as that caller has had its result. */
  trigger: Trigger;
}

export async function prepareRepetition(
  context: ProcessContext,
  actor: Actor,
  run: Run,
  repeat: Repeat,
): Promise<Repetition> {
  const { row, latest = run } = await context.db.tenant(run.organizationId, async (tx) => {
    await requireWhatItTakes(tx, run.id, repeat);
    const [row] = await tx.select().from(runs).where(eq(runs.id, run.id));
    return { row, latest: await latestOfLineage(tx, run) };
  });
  const earlier = row as RunRow;
  const { id, triggerType, input, files, request } = earlier;
  return {
    earlier,
    latest,
    published: await requirePublishedVersion(context, actor, run.processId),
    trigger: {
      type: triggerType,
      input: { value: input, files: files ?? [] },
      request: request ?? undefined,
      repeatsRunId: id,
      firstRunId: firstOfLineage(earlier),
      // So of two repeats that are asked for at once, of whatever kind, only one starts.
      dedupeKey: `after ${latest.id}`,
    },
  };
}

export async function isSuperseded(context: DbContext, actor: Actor, { id }: Run): Promise<boolean> {
  return (await findSuccessors(context, actor, [id])).length > 0;
}

/**
 * A retry is a new run, because finished steps never change and every worker may have them cached.
 * Gives false if a later run has taken over its work.
 */
export async function startRetry(
  context: AutomationContext,
  actor: Actor,
  run: Run,
  decisions: Decision[] = [],
  alongside?: Alongside,
): Promise<boolean> {
  const { earlier, published, trigger } = await prepareRepetition(context, actor, run, 'retry');
  if (await isSuperseded(context, actor, run)) return false;
  const { process } = await context.versions.get(run.organizationId, run.versionId);
  const decided = await applyDecisions(context, run, decisions);
  // It runs the earlier version, under today's pause and concurrency limit.
  const retry: RunRow = { ...newRun(published, trigger), versionId: run.versionId, isRetry: true };
  const isFirst = await context.db.tenant(run.organizationId, async (tx) => {
    await requireWhatItTakes(tx, run.id, 'retry');
    const [inserted] = await tx.insert(runs).values(retry).onConflictDoNothing().returning({ id: runs.id });
    if (!inserted) return false;
    await carryOver(tx, earlier, retry, process);
    await storeDecided(tx, earlier.id, retry, decided);
    await alongside?.(tx);
    return true;
  });
  if (isFirst) dispatchRun(context, retry);
  return isFirst;
}

/** Goes on from the failed or cancelled steps. Asking again gives the same retry. */
export async function retryRun(
  context: AutomationContext,
  actor: Actor,
  id: string,
  decisions: Decision[] = [],
): Promise<Run> {
  const run = await requireRun(context, actor, id);
  if (run.status !== 'failed' && run.status !== 'cancelled') {
    const state = isFinished(run.status) ? 'has succeeded' : `is still ${run.status}`;
    throw new Refusal('CONFLICT', `Only a failed or cancelled run can be retried, and this one ${state}.`);
  }
  const happened = Object.fromEntries(decisions.map((each) => [stepName(each), each.happened]));
  const audit = auditOfRun(actor, 'retried', run, decisions.length > 0 ? { happened } : {});
  await startRetry(context, actor, run, decisions, audit);
  const [retry] = await findRetriesOf(context, actor, [run.id]);
  if (retry) return retry;
  const [later] = await findSuccessors(context, actor, [run.id]);
  throw new Refusal(
    'CONFLICT',
    `The run ${later?.successorId} has taken over this run's work, so a retry would do it twice. If that run has failed, retry it instead.`,
  );
}

function beingRepeated(laterId: string): Refusal {
  return new Refusal(
    'CONFLICT',
    `The run ${laterId} is repeating this one; cancel it or let it end before you run this one again.`,
  );
}

/** Starts the published version with what an earlier run was given. */
export async function rerunRun(context: AutomationContext, actor: Actor, id: string): Promise<Run> {
  const run = await requireRun(context, actor, id);
  if (!isFinished(run.status))
    throw new Refusal(
      'CONFLICT',
      `This run is still ${run.status}; cancel it or let it end before you run it again.`,
    );
  const { latest, published, trigger } = await prepareRepetition(context, actor, run, 'rerun');
  if (!latest.finishedAt) throw beingRepeated(latest.id);
  // First, as the run is committed together with others.
  await context.db.tenant(run.organizationId, auditOfRun(actor, 'rerun', run));
  const { runId, isDuplicate } = await acceptRun(context, published, trigger);
  if (isDuplicate) throw beingRepeated(runId);
  return requireRun(context, actor, runId);
}
