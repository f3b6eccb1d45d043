import { eq, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { tasks, taskWaits } from '@/db/schema/tasks';
import type { AutomationContext } from '@/domain/automation/runs/context';
import { parsePath } from '@/domain/automation/runs/step-rows';
import { wakeSoon, wakeStep } from '@/domain/automation/runs/wake';
import type { RunAddress } from '@/model/run';
import type { TaskStatus } from '@/model/tasks';
import type { Task } from './queries';

export type Ending = Exclude<TaskStatus, 'open'>;

/** The caller has locked the task, and found it open. Gives the runs to wake after the commit. */
export async function closeTask(
  tx: Queries,
  { id, organizationId }: Task,
  status: Ending,
): Promise<RunAddress[]> {
  await tx
    .update(tasks)
    .set({ status, closedAt: new Date(), revision: sql`${tasks.revision} + 1` })
    .where(eq(tasks.id, id));
  const waits = await tx.select().from(taskWaits).where(eq(taskWaits.taskId, id)).orderBy(taskWaits.runId);
  const waiting = waits.filter(({ timedOut }) => !timedOut);
  for (const { runId, node, path } of waiting) await wakeStep(tx, runId, { node, path: parsePath(path) });
  return waiting.map(({ runId }) => ({ organizationId, runId }));
}

/** A tenant's transaction, after which the runs that it adds to `woken` are woken. */
export async function waking<Result>(
  context: AutomationContext,
  organizationId: string,
  work: (tx: Queries, woken: RunAddress[]) => Promise<Result>,
): Promise<Result> {
  const woken: RunAddress[] = [];
  const result = await context.db.tenant(organizationId, (tx) => work(tx, woken));
  for (const run of woken) wakeSoon(context, run);
  return result;
}
