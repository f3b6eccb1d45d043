import { and, eq, isNotNull } from 'drizzle-orm';
import type { LRUCache } from 'lru-cache';
import { steps } from '@/db/schema/runs';
import type { RunAddress } from '@/model/run';
import type { AutomationContext } from './context';

/** How many steps each run had finished when its workflow last looked stalled. */
export type Suspects = LRUCache<string, number>;

/**
 * Ends the workflow of an overdue run if it looks stalled, did so at the last check too, and has finished no step
 * since. Recovery then starts it afresh.
 */
export async function abandonIfStalled(
  { db, workflows, log }: AutomationContext,
  suspects: Suspects,
  run: RunAddress,
): Promise<void> {
  const { organizationId, runId } = run;
  const before = suspects.get(runId);
  suspects.delete(runId);
  const sign = await workflows.signOfStall(run);
  if (!sign) return;
  const finished = await db.tenant(organizationId, (tx) =>
    tx.$count(steps, and(eq(steps.runId, runId), isNotNull(steps.finishedAt))),
  );
  if (finished !== before) return void suspects.set(runId, finished);
  log.warn(run, `A run's workflow is started afresh, as ${sign}.`);
  await workflows.abandon(run);
}
