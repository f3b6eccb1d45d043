import { and, eq, isNull, type SQL, type SQLWrapper, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { HAS_NOT_ENDED, runs, steps } from '@/db/schema/runs';
import type { RunAddress } from '@/model/run';
import type { StepRef } from '@/model/step';
import { isStep } from './step-rows';
import type { WorkflowContext } from './workflows';

/** The queries of `wakeStep`, which do nothing unless `condition` holds. */
export function waking(queries: Queries, runId: string, step: StepRef, condition?: SQL): SQLWrapper[] {
  return [
    queries
      .update(steps)
      .set({ wakeAt: null })
      .where(and(isStep(runId, step), isNull(steps.finishedAt), condition)),
    queries
      .update(runs)
      .set({ checkAt: sql`now()` })
      .where(and(eq(runs.id, runId), HAS_NOT_ENDED, eq(runs.mode, 'durable'), condition)),
  ];
}

/**
 * Ends a step's wait early. Call it in the transaction that stores what the step waits for, and `wakeSoon`
 * after the commit. If that wake signal is lost, recovery sends another, as the run is now overdue.
 */
export async function wakeStep(tx: Queries, runId: string, step: StepRef): Promise<void> {
  for (const query of waking(tx, runId, step)) await tx.execute(query);
}

export function startSoon({ workflows, log }: WorkflowContext, run: RunAddress): void {
  workflows
    .start(run)
    .catch((error: unknown) => log.debug({ err: error, ...run }, 'The start is left to recovery.'));
}

export function wakeSoon({ workflows, log }: WorkflowContext, run: RunAddress): void {
  workflows
    .wake(run)
    .catch((error: unknown) => log.debug({ err: error, ...run }, 'The wake signal is left to recovery.'));
}
