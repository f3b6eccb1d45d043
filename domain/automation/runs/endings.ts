import type { Queries } from '@/db/database';
import { admitSoon } from './admission';
import type { AutomationContext } from './context';
import type { EndedRun, RunRow } from './run-rows';
import { wakeSoon, wakeStep } from './wake';

export async function wakeCaller(tx: Queries, { caller }: EndedRun): Promise<void> {
  if (caller) await wakeStep(tx, caller.runId, caller.step);
}

async function freeSlot(platform: AutomationContext, run: EndedRun): Promise<void> {
  const { process } = await platform.versions.get(run.organizationId, run.versionId);
  if (process.file.settings?.maxConcurrentRuns !== undefined) admitSoon(platform, run);
}

/** Tells those who wait for a run that it has ended. All of it only saves time: each would also find out unaided. */
export function afterRunEnded(
  platform: AutomationContext,
  run: EndedRun,
  result: Pick<RunRow, 'status' | 'error'>,
): void {
  const { id, organizationId, caller } = run;
  platform.runLog.ended(run, result);
  platform.events.announce(id, 'milestone');
  if (caller) wakeSoon(platform, { organizationId, runId: caller.runId });
  freeSlot(platform, run).catch((error: unknown) =>
    platform.log.debug({ err: error, runId: id }, 'Admission is left to the worker.'),
  );
}
