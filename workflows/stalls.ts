import type { WorkflowExecutionDescription } from '@temporalio/client';

// Earlier attempts are also lost to a worker that is only busy, or that has died.
const FAILING_FROM_ATTEMPT = 4;

/**
 * Why an open workflow may be getting nowhere. A healthy one can look so for a moment, or while it waits. One that
 * has work in a queue that workers read is only behind, and one with an activity out will hear of its end.
 */
export function signOfStall(
  { status, taskQueue, raw }: WorkflowExecutionDescription,
  ownTaskQueue: string,
): string | undefined {
  if (status.name !== 'RUNNING') return undefined;
  if (taskQueue !== ownTaskQueue) return `it is on the task queue "${taskQueue}"`;
  if (raw.pendingActivities?.length) return undefined;
  if (!raw.pendingWorkflowTask) return 'it has nothing to do';
  return (raw.pendingWorkflowTask.attempt ?? 1) >= FAILING_FROM_ATTEMPT
    ? 'its task keeps failing'
    : undefined;
}
