import { and, eq } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import { HAS_NOT_ENDED, runs } from '@/db/schema/runs';
import { subprocessCalls } from '@/db/schema/subprocesses';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { describe } from '@/lib/json';
import { OUTCOME_UNKNOWN, StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import type { RunAddress } from '@/model/run';
import type { Pending, SubprocessCall, SubprocessEnd } from '@/model/run-services';
import { type StepRef, stepName } from '@/model/step';
import { findProcess, findProcessByName, publishedOf } from '../processes/queries';
import { acceptRun } from './accept';
import { requestCancellation } from './cancel';
import type { AutomationContext } from './context';
import { findEarlierCall, inheritanceFrom } from './earlier-call';
import type { CallingRun, RunRow } from './run-rows';
import { needsDecision } from './unknown-outcomes';

type CalledRun = Pick<RunRow, 'id' | 'status' | 'output' | 'error' | 'createdAt' | 'finishedAt'>;

// A durable run is woken when the called one ends, so looking again is only a safeguard. An express run is not.
const DURABLE_LOOK_MS = 3_600_000;
const EXPRESS_LOOK_MS = { min: 20, max: 1_000 };
// Nothing wakes a step when a run ends that it did not call itself.
const MAX_EARLIER_CALL_LOOK_MS = 30_000;

async function findCalled(
  { db }: DbContext,
  run: CallingRun,
  step: StepRef,
  attempt: number,
): Promise<CalledRun | undefined> {
  const { id, status, output, error, createdAt, finishedAt } = runs;
  const [called] = await db.tenant(run.organizationId, (tx) =>
    tx
      .select({ id, status, output, error, createdAt, finishedAt })
      .from(subprocessCalls)
      .innerJoin(runs, eq(runs.id, subprocessCalls.calledRunId))
      .where(
        and(
          eq(subprocessCalls.runId, run.id),
          eq(subprocessCalls.step, stepName(step)),
          eq(subprocessCalls.attempt, attempt),
        ),
      ),
  );
  return called;
}

async function startCalled(
  context: AutomationContext,
  run: CallingRun,
  { step, attempt, process: wanted, input }: SubprocessCall,
  earlier: RunRow | undefined,
): Promise<void> {
  const { id: runId, organizationId } = run;
  const processIds = [...(run.caller?.processIds ?? []), run.processId];
  if (processIds.length > LIMITS.subprocessDepth) {
    throw new StepError(
      'TOO_DEEP',
      `Subprocesses nest deeper than the limit: the depth is at most ${LIMITS.subprocessDepth}.`,
    );
  }
  const actor: Actor = { organizationId, admin: false, allowedProcessIds: null };
  const process =
    (await findProcessByName(context, actor, wanted)) ?? (await findProcess(context, actor, wanted));
  if (!process?.publishedVersionId)
    throw new StepError('NOT_FOUND', `There is no published process called ${describe(wanted)}.`);

  const link = (calledRunId: string): Promise<unknown> =>
    context.db.tenant(organizationId, (tx) =>
      tx
        .insert(subprocessCalls)
        .values({ organizationId, runId, step: stepName(step), attempt, calledRunId })
        .onConflictDoUpdate({
          target: [subprocessCalls.runId, subprocessCalls.step, subprocessCalls.attempt],
          set: { calledRunId },
        }),
    );
  const trigger = {
    type: 'subprocess',
    input,
    caller: { runId, step, processIds },
    // So that two carriers who both take this step start one run.
    dedupeKey: `${runId} ${stepName(step)} ${attempt}`,
    ...(earlier?.processId === process.id && (await inheritanceFrom(context, earlier))),
  };
  const published = await publishedOf(context, process);
  // The link comes first: one to a run that a crash kept from starting is harmless, and a run without one is an orphan.
  const id = uuidv7();
  await link(id);
  const accepted = await acceptRun(context, published, { ...trigger, id });
  if (accepted.isDuplicate) await link(accepted.runId);
}

function endOf({ id: runId, status, output, error }: CalledRun): SubprocessEnd {
  if (status === 'succeeded') return { runId, status, output };
  return error ? { runId, status: 'failed', error } : { runId, status: 'cancelled' };
}

/** The longer a run has taken, the less often it is looked at. */
function lookMsFor({ createdAt }: CalledRun, maxMs: number): number {
  return Math.round(Math.min(Math.max((Date.now() - createdAt.getTime()) / 10, EXPRESS_LOOK_MS.min), maxMs));
}

export async function callSubprocess(
  context: AutomationContext,
  run: CallingRun,
  call: SubprocessCall,
): Promise<SubprocessEnd | Pending> {
  const called = await findCalled(context, run, call.step, call.attempt);
  if (!called) {
    // What an earlier call set out to do may be under way or done by now, such as by a retry of that run alone.
    const earlier = call.isRepeat ? await findEarlierCall(context, run, call.step) : undefined;
    if (earlier && !earlier.finishedAt)
      return { lookAgainAt: Date.now() + lookMsFor(earlier, MAX_EARLIER_CALL_LOOK_MS) };
    if (earlier?.status === 'succeeded' && earlier.hasData) return endOf(earlier);
    if (earlier?.hasData && (await needsDecision(context, earlier))) {
      const error = { code: OUTCOME_UNKNOWN, node: call.step.node, message: 'It awaits a decision.' };
      return { runId: earlier.id, status: 'failed', error };
    }
    await startCalled(context, run, call, earlier);
    return callSubprocess(context, run, call);
  }

  const now = Date.now();
  const deadline = called.createdAt.getTime() + (call.timeoutMs ?? Number.POSITIVE_INFINITY);
  if (called.finishedAt && called.finishedAt.getTime() < deadline) return endOf(called);
  if (now >= deadline) {
    await requestCancellation(context, { organizationId: run.organizationId, runId: called.id });
    return { runId: called.id, status: 'timed out' };
  }
  const lookMs = run.mode === 'durable' ? DURABLE_LOOK_MS : lookMsFor(called, EXPRESS_LOOK_MS.max);
  return { lookAgainAt: Math.min(deadline, now + lookMs) };
}

/** Of one step, or else of the whole run. */
export async function cancelSubprocesses(
  context: AutomationContext,
  { organizationId, runId }: RunAddress,
  step?: StepRef,
): Promise<void> {
  const calls = await context.db.tenant(organizationId, (tx) =>
    tx
      .select({ runId: subprocessCalls.calledRunId })
      .from(subprocessCalls)
      .innerJoin(runs, eq(runs.id, subprocessCalls.calledRunId))
      .where(
        and(
          eq(subprocessCalls.runId, runId),
          step && eq(subprocessCalls.step, stepName(step)),
          HAS_NOT_ENDED,
        ),
      ),
  );
  for (const called of calls) await requestCancellation(context, { organizationId, ...called });
}
