import { and, eq, isNull, type SQL } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { runs } from '@/db/schema/runs';
import type { RunResult } from '@/engine/steps/results';
import type { Platform } from '../platform';
import { admitSoon } from './admission';
import { finishedWith, type RunRow } from './run-rows';
import { nudgeSoon, wakeStep } from './wake';

type EndedRun = Pick<
  RunRow,
  'id' | 'organizationId' | 'processId' | 'versionId' | 'caller' | 'mode' | 'createdAt'
>;

export async function wakeCaller(tx: Queries, { caller }: EndedRun): Promise<void> {
  if (caller) await wakeStep(tx, caller.runId, caller.step);
}

/** Gives undefined if the run had ended already, or does not meet `condition`. */
export async function storeEnding(
  tx: Queries,
  runId: string,
  result: RunResult,
  condition?: SQL,
): Promise<EndedRun | undefined> {
  const { id, organizationId, processId, versionId, caller, mode, createdAt } = runs;
  const [ended] = await tx
    .update(runs)
    .set(finishedWith(result))
    .where(and(eq(runs.id, runId), isNull(runs.finishedAt), condition))
    .returning({ id, organizationId, processId, versionId, caller, mode, createdAt });
  if (ended) await wakeCaller(tx, ended);
  return ended;
}

async function freeSlot(platform: Platform, run: EndedRun): Promise<void> {
  const { process } = await platform.versions.get(run.organizationId, run.versionId);
  if (process.file.settings?.maxConcurrentRuns !== undefined) admitSoon(platform, run);
}

/** Tells those who wait for a run that it has ended. All of it only saves time: each would also find out unaided. */
export function afterRunEnded(
  platform: Platform,
  run: EndedRun,
  result: Pick<RunRow, 'status' | 'error'>,
): void {
  const { id, organizationId, caller } = run;
  platform.runLog.ended(run, result);
  platform.events.announce(id, 'milestone');
  if (caller) nudgeSoon(platform, { organizationId, runId: caller.runId });
  freeSlot(platform, run).catch((error: unknown) =>
    platform.log.debug({ err: error, runId: id }, 'Admission is left to the worker.'),
  );
}
