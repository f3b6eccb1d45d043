import { Script } from 'node:vm';
import { Worker } from '@temporalio/worker';
import { ReusableVMWorkflowCreator } from '@temporalio/worker/lib/workflow/reusable-vm.js';

type CreateCreator = typeof InThreadWorker.inherited;

/**
 * A worker that runs workflows in the SDK's usual sandbox, without three things that no option turns off:
 * - A thread of their own, which takes 35 MB and has every activation copied to it and back.
 * - A hook on every promise for the `__stack_trace` query, which took four fifths of the workflows' time.
 * - A time limit on each call, for which Node.js starts a thread and waits for it to end. On a busy machine those waits
 *   grew until workflow tasks timed out. The only workflow is ours, and it holds no loop that could run for ever.
 *
 * It rests on the SDK's inner parts, so look at it again when the SDK's version changes.
 */
export class InThreadWorker extends Worker {
  protected static override async createWorkflowCreator(
    ...[bundle, { activities }]: Parameters<CreateCreator>
  ): ReturnType<CreateCreator> {
    const script = new Script(bundle.code, { filename: bundle.filename });
    return new ReusableVMWorkflowCreator(script, bundle, undefined as never, new Set(activities.keys()));
  }

  static readonly inherited = Worker.createWorkflowCreator;
}
