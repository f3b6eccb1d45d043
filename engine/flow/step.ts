import type { Source } from '@/model/step';
import type { Opened, Settled, StepOutcome } from './host';
import type { PlanNode } from './plan';
import type { Position } from './position';

function ask(node: PlanNode, sources: Source[], position: Position): Promise<StepOutcome> {
  const { run, path, cause, spentMs, cancellation, cleaningUp } = position;
  const call = (): Promise<StepOutcome> =>
    run.host.runStep(
      { node: node.id, path, sources, cause, spentMs, cancelled: cancellation.requested, cleaningUp },
      node,
      cancellation,
    );
  if (!node.exclusive) return call();
  const turn = run.lastExclusiveStep.then(call);
  run.lastExclusiveStep = turn;
  return turn;
}

/**
 * Asks for a step until it has ended, or has opened its bodies. A pause and the delay before a retry are
 * the same thing here: a time at which to ask again.
 *
 * A cancelled branch still asks. The host then reports what is stored and marks the rest as cancelled,
 * so a restarted run stops exactly where this one did.
 */
export async function advanceStep(
  node: PlanNode,
  sources: Source[],
  position: Position,
): Promise<Settled | Opened> {
  position.run.stepsTaken += 1;
  for (;;) {
    const outcome = await ask(node, sources, position);
    if (outcome.state !== 'waiting') return outcome;
    await position.run.host.sleep(outcome.until, position.cancellation);
  }
}
