import { and, eq, inArray, isNotNull, isNull, or } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { processes } from '@/db/schema/processes';
import { runs } from '@/db/schema/runs';
import { idsOf } from '@/domain/kit/rows';
import type { ProcessContext } from '../processes/context';
import { lockProcess } from '../processes/queries';
import type { AutomationContext } from './context';
import { findDeadlocked } from './deadlocks';
import { leaseEnd } from './run-rows';

export interface ProcessAddress {
  organizationId: string;
  processId: string;
}

const RUNS_PER_ADMISSION = 500;

async function limitOf(
  { db, versions }: ProcessContext,
  { organizationId, processId }: ProcessAddress,
): Promise<number> {
  const [process] = await db.tenant(organizationId, (tx) =>
    tx.select({ versionId: processes.publishedVersionId }).from(processes).where(eq(processes.id, processId)),
  );
  const version = process?.versionId ? await versions.get(organizationId, process.versionId) : undefined;
  return version?.process.file.settings?.maxConcurrentRuns ?? Number.POSITIVE_INFINITY;
}

function release(tx: Queries, ids: string[]): Promise<{ runId: string }[]> {
  return tx
    .update(runs)
    .set({ held: false, checkAt: leaseEnd() })
    .where(and(inArray(runs.id, ids), eq(runs.held, true), isNull(runs.finishedAt)))
    .returning({ runId: runs.id });
}

/** Lets a process's held runs go, oldest first, as far as its pause and its concurrency limit allow. */
export async function admitRuns(context: AutomationContext, address: ProcessAddress): Promise<void> {
  const { organizationId, processId } = address;
  const limit = await limitOf(context, address);
  const isUnfinished = and(eq(runs.processId, processId), isNull(runs.finishedAt));

  const admitted = await context.db.tenant(organizationId, async (tx) => {
    // The lock makes admissions take turns, so that two cannot both count the same free slot.
    const process = await lockProcess(tx, processId);
    if (!process || process.paused) return [];
    const free = limit - (await tx.$count(runs, and(isUnfinished, eq(runs.held, false))));
    if (free <= 0) return [];
    const oldest = await tx
      .select({ id: runs.id })
      .from(runs)
      .where(and(isUnfinished, eq(runs.held, true)))
      .orderBy(runs.id)
      .limit(Math.min(free, RUNS_PER_ADMISSION));
    return release(tx, idsOf(oldest));
  });
  // One that Temporal does not take now has a lease, so recovery hands it over later.
  await Promise.allSettled(admitted.map(({ runId }) => context.workflows.start({ organizationId, runId })));
}

/**
 * Admits without waiting for that. Requests that come meanwhile share one more admission, so a flood of
 * runs does not fill the connection pool with transactions that wait for one process's lock.
 */
export function admitSoon(context: AutomationContext, address: ProcessAddress): void {
  const { admissions } = context;
  const current = admissions.get(address.processId);
  if (current) {
    current.again = true;
    return;
  }
  const admission = { again: false };
  admissions.set(address.processId, admission);
  void admitRuns(context, address)
    .catch((error: unknown) =>
      context.log.debug({ err: error, ...address }, 'Admission is left to the worker.'),
    )
    .then(() => {
      admissions.delete(address.processId);
      if (admission.again) admitSoon(context, address);
    });
}

/**
 * Lets one held run go past its process's limit, if these processes have called each other and would wait for ever.
 * One is enough, and the runs that have its process's slots are all waiting meanwhile.
 */
export async function breakDeadlock(
  context: AutomationContext,
  organizationId: string,
  full: ProcessAddress[],
): Promise<void> {
  // A process's call to itself is never held.
  if (full.length < 2) return;
  const limits = new Map<string, number>();
  for (const address of full) limits.set(address.processId, await limitOf(context, address));
  const { id, processId, held, caller } = runs;
  const mayWait = or(isNotNull(caller), and(eq(held, false), inArray(processId, [...limits.keys()])));

  const released = await context.db.tenant(organizationId, async (tx) => {
    const unfinished = await tx
      .select({ id, processId, held, caller })
      .from(runs)
      // Naming the processes lets the index of unfinished runs serve.
      .where(
        and(
          inArray(processId, tx.select({ id: processes.id }).from(processes)),
          isNull(runs.finishedAt),
          mayWait,
        ),
      )
      .orderBy(id);
    const run = findDeadlocked(unfinished, limits);
    return run ? release(tx, [run.id]) : [];
  });
  await Promise.allSettled(released.map(({ runId }) => context.workflows.start({ organizationId, runId })));
}
