import { and, eq, type SQL } from 'drizzle-orm';
import { taskWaits } from '@/db/schema/tasks';
import type { AutomationContext } from '@/domain/automation/runs/context';
import type { RunAddress } from '@/model/run';
import type { Pending } from '@/model/run-services';
import type { StepRef } from '@/model/step';
import type { TaskWait, TaskWaitEnd } from '@/model/tasks';
import { closeTask, waking } from './closing';
import { requireTaskIn } from './queries';
import { readReport } from './report';

function isWaitOf({ runId }: RunAddress, { node, path }: StepRef): SQL | undefined {
  return and(eq(taskWaits.runId, runId), eq(taskWaits.node, node), eq(taskWaits.path, path.join('.')));
}

/** Begins the wait if that has not been done, and tells how it stands. The task's end and the timeout cannot both win. */
export function awaitTask(
  context: AutomationContext,
  run: RunAddress,
  { step, taskId: asked, timeoutMs, leaveOpen }: TaskWait,
): Promise<TaskWaitEnd | Pending> {
  const isThis = isWaitOf(run, step);
  return waking(context, run.organizationId, async (tx, woken) => {
    const [begun] = await tx.select().from(taskWaits).where(isThis);
    const task = await requireTaskIn(tx, begun?.taskId ?? asked, 'no key update');
    if (begun?.timedOut) return { outcome: 'timeout', report: await readReport(tx, task) };
    if (task.status !== 'open') return { outcome: task.status, report: await readReport(tx, task) };

    const expiresAt = begun?.expiresAt ?? new Date(Date.now() + timeoutMs);
    if (!begun)
      await tx
        .insert(taskWaits)
        .values({ ...run, node: step.node, path: step.path.join('.'), taskId: task.id, leaveOpen, expiresAt })
        .onConflictDoNothing();
    if (expiresAt.getTime() > Date.now()) return { lookAgainAt: expiresAt.getTime() };

    await tx.update(taskWaits).set({ timedOut: true }).where(isThis);
    if (!leaveOpen) woken.push(...(await closeTask(tx, task, 'cancelled')));
    return { outcome: 'timeout', report: await readReport(tx, await requireTaskIn(tx, task.id)) };
  });
}

/** A task that nobody waits for any more would go on taking the tags of later ones. */
export function stopAwaiting(context: AutomationContext, run: RunAddress, step: StepRef): Promise<void> {
  return waking(context, run.organizationId, async (tx, woken) => {
    const [wait] = await tx.delete(taskWaits).where(isWaitOf(run, step)).returning();
    if (!wait || wait.leaveOpen) return;
    const task = await requireTaskIn(tx, wait.taskId, 'no key update');
    if (task.status === 'open') woken.push(...(await closeTask(tx, task, 'cancelled')));
  });
}
