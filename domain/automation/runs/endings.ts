import type { Queries } from '@/db/database';
import { admitSoon } from './admission';
import type { AutomationContext } from './context';
import type { EndedRun, RunRow } from './run-rows';
import { wakeSoon, wakeStep } from './wake';

export async function wakeCaller(tx: Queries, { caller }: EndedRun): Promise<void> {
  if (caller) await wakeStep(tx, caller.runId, caller.step);
}

async function freeSlot(context: AutomationContext, run: EndedRun): Promise<void> {
  const { process } = await context.versions.get(run.organizationId, run.versionId);
  if (process.file.settings?.maxConcurrentRuns !== undefined) admitSoon(context, run);
}

/** Tells those who wait for a run that it has ended. All of it only saves time: each would also find out unaided. */
export function afterRunEnded(
  context: AutomationContext,
  run: EndedRun,
  result: Pick<RunRow, 'status' | 'error'>,
): void {
  const { id, organizationId, caller } = run;
  context.runLog.ended(run, result);
  context.events.announce(id, 'milestone');
  if (caller) wakeSoon(context, { organizationId, runId: caller.runId });
  freeSlot(context, run).catch((error: unknown) =>
    context.log.debug({ err: error, runId: id }, 'Admission is left to the worker.'),
  );
}
