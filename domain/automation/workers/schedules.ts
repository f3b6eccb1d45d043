import { and, eq, inArray, lte } from 'drizzle-orm';
import { processes } from '@/db/schema/processes';
import { runs } from '@/db/schema/runs';
import { triggers } from '@/db/schema/triggers';
import { system } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import { nextDueTime, scheduleOutput, scheduleTrigger } from '@/nodes/core/triggers/schedule';
import { PROCESS_COLUMNS, type Process, publishedOf } from '../processes/queries';
import { triggerConfig } from '../processes/trigger-config';
import { acceptRun } from '../runs/accept';
import type { AutomationContext } from '../runs/context';
import { leaseEnd } from '../runs/run-rows';
import { tryToFire } from '../triggers/faults';

type Due = Process & { dueAt: Date | null };

const SCHEDULES_PER_CLAIM = 100;

/** Several workers claim different schedules. A claim lapses, so one whose worker has died is taken up again. */
function claimDueSchedules({ db }: DbContext, now: Date): Promise<Due[]> {
  return system(db, (queries) => {
    const due = queries
      .select({ processId: triggers.processId })
      .from(triggers)
      .where(lte(triggers.checkAt, now))
      .orderBy(triggers.checkAt)
      .limit(SCHEDULES_PER_CLAIM)
      .for('no key update', { skipLocked: true });
    return queries
      .update(triggers)
      .set({ checkAt: leaseEnd() })
      .from(processes)
      .where(and(inArray(triggers.processId, due), eq(processes.id, triggers.processId)))
      .returning({ ...PROCESS_COLUMNS, dueAt: triggers.dueAt });
  });
}

async function fire(context: AutomationContext, { dueAt, ...process }: Due): Promise<void> {
  const version = await publishedOf(context, process);
  const schedule = triggerConfig(version.process, scheduleTrigger);
  if (!schedule || !dueAt) return;
  const accepted = process.paused
    ? undefined
    : await acceptRun(context, version, {
        type: 'schedule',
        input: { value: scheduleOutput(schedule, dueAt), files: [] },
        dedupeKey: dueAt.toISOString(),
      });

  await context.db.tenant(process.organizationId, async (tx) => {
    // A run stands for all the times that had passed when it began. That is not now, if a worker died just here.
    const [run] = accepted
      ? await tx.select({ createdAt: runs.createdAt }).from(runs).where(eq(runs.id, accepted.runId))
      : [];
    const next = nextDueTime(schedule, dueAt, run?.createdAt ?? new Date());
    await tx
      .update(triggers)
      .set({ dueAt: next, checkAt: next })
      .where(and(eq(triggers.processId, process.id), eq(triggers.dueAt, dueAt)));
  });
}

/** Starts a run for each schedule that is due. That of a paused process lets its time go by. */
export async function fireDueSchedules(context: AutomationContext): Promise<void> {
  // What falls due meanwhile is left to the next poll, so that this one ends however many there are.
  const now = new Date();
  for (;;) {
    const claimed = await claimDueSchedules(context, now);
    await Promise.all(claimed.map((due) => tryToFire(context, due, () => fire(context, due))));
    if (claimed.length < SCHEDULES_PER_CLAIM) return;
  }
}
