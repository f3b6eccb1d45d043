import type { Actor } from '@/domain/access/actor';
import type { CompiledNode } from '@/engine/compile/graph/compiled';
import { toPlanNode } from '@/engine/compile/to-plan';
import type { Host } from '@/engine/flow/host';
import type { PlanNode } from '@/engine/flow/plan';
import { localHost } from '@/engine/local-host';
import { isObject, type Json } from '@/lib/json';
import { Refusal } from '@/model/errors';
import type { Source } from '@/model/step';
import type { AutomationContext } from '../runs/context';
import { runBounded } from './bounded-run';
import { GIVEN_FAILURE, storeEarlierSteps } from './earlier-steps';
import { setUpHarness, stepsOf, type TestRequest, type TestResult } from './harness';
import { type Pins, withStubs } from './stubs';

/** The node alone, inside nothing but its loops, which give its steps their paths. */
function planFor(node: CompiledNode, incoming: Source[]): PlanNode {
  return node.loops.reduceRight<PlanNode>(
    (inner, { id }) => ({
      id,
      incoming: [],
      owns: { kind: 'loop', concurrency: 1, bodies: [{ port: 'each', nodes: [inner] }] },
    }),
    { ...toPlanNode(node), incoming },
  );
}

function only(pins: Pins, isWanted: (id: string) => boolean): Pins {
  return new Map([...pins].filter(([id]) => isWanted(id)));
}

/** Runs one node in memory, with its bodies if it owns any. Nothing before it runs, and its own pin is ignored. */
export async function testNode(
  context: AutomationContext,
  actor: Actor,
  request: TestRequest & { node: string; variables: Json },
): Promise<TestResult> {
  const { node: id, input, variables, live } = request;
  if (!isObject(variables))
    throw new Refusal('BAD_INPUT', '"variables" must be an object of values by name.');
  const { outline, pins, files, bounds, newRun } = await setUpHarness(context, actor, request);
  outline.requireNode(id);
  const tested = outline.within(id);
  const pinsInside = only(pins, (other) => tested.has(other) && other !== id);
  const process = outline.compile(outline.upTo(id), {
    isIdle: (other) => !tested.has(other) || pinsInside.has(other),
    attachLoose: true,
  });
  const node = process.nodes.get(id) as CompiledNode;

  const isTriggersOutput = (node.incoming[0]?.from ?? id) === process.trigger.id;
  const run = newRun(
    withStubs(process, pinsInside, live),
    isTriggersOutput ? input : undefined,
    isTriggersOutput ? files : undefined,
  );
  const pinsBefore = only(pins, (other) => !tested.has(other) && process.nodes.has(other));
  const incoming = await storeEarlierSteps(run, node, { input, files, pins: pinsBefore, variables });
  const local = localHost(run);
  const host: Host = {
    ...local,
    runStep: (step, ...rest) => local.runStep({ ...step, cause: step.cause ?? GIVEN_FAILURE }, ...rest),
  };
  const { state } = await runBounded([planFor(node, incoming)], host, bounds);

  const steps = stepsOf(run, (other) => tested.has(other));
  const { output, error = null } = steps.find((step) => step.node === id) ?? {};
  const status = state === 'done' ? 'succeeded' : state;
  return { status, output: output?.value ?? null, error: status === 'failed' ? error : null, steps };
}
