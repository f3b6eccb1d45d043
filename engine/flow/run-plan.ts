import type { OwnerKind } from '@/model/node-definition';
import type { LoopProgress } from '@/model/step';
import { type RunNode, runBody } from './body';
import type { Cancellation } from './cancellation';
import type { Ending, Host, OwnerEnding } from './host';
import { runLoop } from './loop';
import { runParallel } from './parallel';
import type { Plan } from './plan';
import type { Owner } from './position';
import { advanceStep } from './step';
import { runTry } from './try';

const OWNERS: Record<OwnerKind, (owner: Owner, progress: LoopProgress | null) => Promise<OwnerEnding>> = {
  try: runTry,
  loop: runLoop,
  parallel: runParallel,
};

const runNode: RunNode = async (node, sources, outer) => {
  const outcome = await advanceStep(node, sources, outer);
  if (outcome.state !== 'open') return outcome;
  if (!node.owns) throw new Error(`The step of "${node.id}" opened bodies that its node does not have.`);

  const { kind, bodies, concurrency } = node.owns;
  const position = { ...outer, spentMs: outcome.spentMs };
  const owner: Owner = {
    id: node.id,
    bodies,
    concurrency,
    position,
    runBody: (body, changes) => runBody(body.nodes, { ...position, ...changes }, runNode),
  };
  const ending = await OWNERS[kind](owner, outcome.progress);
  return position.run.host.closeStep({ node: node.id, path: position.path }, ending);
};

/** Runs a process from its trigger. Steps that the host has stored are passed over, not run again. */
export function runPlan(plan: Plan, host: Host, cancellation: Cancellation): Promise<Ending> {
  const run = { host, stepsTaken: 0, lastExclusiveStep: Promise.resolve() };
  return runBody(plan, { run, path: [], cause: null, spentMs: 0, cancellation, cleaningUp: false }, runNode);
}
