import { Worker } from '@temporalio/worker';

/**
 * A worker that does not time its calls into workflow code. To time one, Node.js starts a thread and waits for it to end,
 * which costs more than the call. On a busy machine those waits grew until workflow tasks timed out and no run got on.
 * The only workflow is ours, and it holds no loop that could run for ever.
 */
export class UntimedWorker extends Worker {
  protected static override createWorkflowCreator(
    ...[bundle, options, logger]: Parameters<typeof UntimedWorker.inherited>
  ): ReturnType<typeof UntimedWorker.inherited> {
    return UntimedWorker.inherited(
      bundle,
      { ...options, isolateExecutionTimeoutMs: undefined as never },
      logger,
    );
  }

  private static readonly inherited = Worker.createWorkflowCreator;
}
