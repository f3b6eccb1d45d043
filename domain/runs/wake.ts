import { and, eq, isNull, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { runs, steps } from '@/db/schema/runs';
import type { RunAddress } from '@/model/run';
import type { StepRef } from '@/model/step';
import type { Platform } from '../platform';
import { isStep } from './step-rows';

/**
 * Ends a step's wait early. Call it in the transaction that stores what the step waits for, and `nudgeSoon`
 * after the commit. If that nudge is lost, recovery sends another, as the run is now overdue.
 */
export async function wakeStep(tx: Queries, runId: string, step: StepRef): Promise<void> {
  await tx
    .update(steps)
    .set({ wakeAt: null })
    .where(and(isStep(runId, step), isNull(steps.finishedAt)));
  await tx
    .update(runs)
    .set({ checkAt: sql`now()` })
    .where(and(eq(runs.id, runId), isNull(runs.finishedAt), eq(runs.mode, 'durable')));
}

export function nudgeSoon({ driver, log }: Platform, run: RunAddress): void {
  driver
    .nudge(run)
    .catch((error: unknown) => log.debug({ err: error, ...run }, 'The nudge is left to recovery.'));
}
