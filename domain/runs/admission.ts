import { and, eq, inArray, isNull } from 'drizzle-orm';
import { processes } from '@/db/schema/processes';
import { runs } from '@/db/schema/runs';
import type { Platform } from '../platform';
import { leaseEnd } from './run-rows';

export interface ProcessAddress {
  organizationId: string;
  processId: string;
}

const RUNS_PER_ADMISSION = 500;

async function limitOf(
  { db, versions }: Platform,
  { organizationId, processId }: ProcessAddress,
): Promise<number> {
  const [process] = await db.tenant(organizationId, (tx) =>
    tx.select({ versionId: processes.publishedVersionId }).from(processes).where(eq(processes.id, processId)),
  );
  const version = process?.versionId ? await versions.get(organizationId, process.versionId) : undefined;
  return version?.process.file.settings?.maxConcurrentRuns ?? Number.POSITIVE_INFINITY;
}

/** Lets a process's held runs go, oldest first, as far as its pause and its concurrency limit allow. */
export async function admitRuns(platform: Platform, address: ProcessAddress): Promise<void> {
  const { organizationId, processId } = address;
  const limit = await limitOf(platform, address);
  const isUnfinished = and(eq(runs.processId, processId), isNull(runs.finishedAt));

  const admitted = await platform.db.tenant(organizationId, async (tx) => {
    // The lock makes admissions take turns, so that two cannot both count the same free slot.
    const [process] = await tx
      .select({ paused: processes.paused })
      .from(processes)
      .where(eq(processes.id, processId))
      .for('no key update');
    if (!process || process.paused) return [];
    const free = limit - (await tx.$count(runs, and(isUnfinished, eq(runs.held, false))));
    if (free <= 0) return [];
    const isHeld = and(isUnfinished, eq(runs.held, true));
    const oldest = await tx
      .select({ id: runs.id })
      .from(runs)
      .where(isHeld)
      .orderBy(runs.id)
      .limit(Math.min(free, RUNS_PER_ADMISSION));
    return tx
      .update(runs)
      .set({ held: false, checkAt: leaseEnd() })
      .where(
        and(
          isHeld,
          inArray(
            runs.id,
            oldest.map(({ id }) => id),
          ),
        ),
      )
      .returning({ runId: runs.id });
  });
  // One that Temporal does not take now has a lease, so recovery hands it over later.
  await Promise.allSettled(admitted.map(({ runId }) => platform.driver.start({ organizationId, runId })));
}

/** Makes good any admission that a crash or a change of limit left undone. */
export async function admitAllRuns(platform: Platform): Promise<void> {
  const withHeldRuns = await platform.db.system((queries) =>
    queries
      .selectDistinct({ organizationId: runs.organizationId, processId: runs.processId })
      .from(runs)
      .where(eq(runs.held, true)),
  );
  for (const address of withHeldRuns) await admitRuns(platform, address);
}
