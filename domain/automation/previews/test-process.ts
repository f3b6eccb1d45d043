import type { Actor } from '@/domain/access/actor';
import { localHost } from '@/engine/local-host';
import { readRunResult } from '@/engine/steps/results';
import { Refusal } from '@/model/errors';
import type { AutomationContext } from '../runs/context';
import { runBounded } from './bounded-run';
import { setUpHarness, stepsOf, type TestRequest, type TestResult } from './harness';
import { withStubs } from './stubs';

/** Runs a process in memory from its trigger: all of it, or what leads to the node `upTo` and that node. */
export async function testProcess(
  context: AutomationContext,
  actor: Actor,
  request: TestRequest & { upTo: string | undefined },
): Promise<TestResult> {
  const { upTo, input, live } = request;
  const { outline, pins, files, bounds, newRun } = await setUpHarness(context, actor, request);
  if (upTo !== undefined) outline.requireNode(upTo);
  const process = outline.compile(upTo === undefined ? undefined : outline.upTo(upTo), {
    isIdle: (id) => pins.has(id),
  });
  if (upTo !== undefined && !process.nodes.has(upTo))
    throw new Refusal('BAD_INPUT', `No edge leads from the trigger to "${upTo}", so it never runs.`);

  const run = newRun(withStubs(process, pins, live), input, files);
  const result = await readRunResult(run, await runBounded(process.plan, localHost(run), bounds));
  const { id: triggerId } = process.trigger;
  const isTriggerPinned = input === undefined && pins.has(triggerId);
  const steps = stepsOf(run).map((step) =>
    step.node === triggerId ? { ...step, pinned: isTriggerPinned } : step,
  );
  return { ...result, steps };
}
