import { createEvaluator } from '@/expression/evaluator';
import type { Scope } from '@/expression/scope';
import type { Singletons } from '@/lib/singletons';
import { HostFault, messageOf, StepError } from '@/model/errors';
import type { Evaluator } from '@/model/evaluator';
import { HEAVY_AFTER_MS, type HeavyStep, type HeavyStepReply } from '@/model/heavy-step';
import type { NodeRunner, RunnerCatalog, RunnerContext, RunnerResult, Services } from '@/model/node-runner';
import type { CompiledNode } from '../compile/graph/compiled';
import { type Evaluations, recording, replaying } from './evaluations';
import type { RunContext } from './run-context';

// Expressions cannot pause, and may take seconds, during which a server answers nobody. A step with no effects can be
// broken off and begun again, and so can the building of a request. So one that turns out heavy is offloaded to a
// process where it is in nobody's way.

export class TooHeavy extends Error {}

// Finding out blocks the server too, so a node's next steps of some size are offloaded at the first look.
const HEAVY_FOR_MS = 10_000;

/** For a step's evaluator. The clock starts at the first look, which most steps never reach. */
export function watchFor({ services }: RunContext, node: CompiledNode): (() => void) | undefined {
  if (!services.offload) return undefined;
  let firstLook: number | undefined;
  return () => {
    const now = performance.now();
    firstLook ??= now;
    if (now < (node.heavyUntil ?? 0)) throw new TooHeavy();
    if (now - firstLook <= HEAVY_AFTER_MS) return;
    node.heavyUntil = now + HEAVY_FOR_MS;
    throw new TooHeavy();
  };
}

interface OffloadedStep {
  run: RunContext;
  node: CompiledNode;
  scope: Scope;
}

/** Its wait for a slot is not timed, and its work is bounded by its budget. */
async function offload(
  { run, node: { definition, needs, upstream, policy }, scope }: OffloadedStep,
  {
    evaluate: _evaluate,
    markSent: _markSent,
    services: _services,
    now: _now,
    signal,
    log,
    ...given
  }: RunnerContext<unknown>,
): Promise<Exclude<HeavyStepReply, { failure: unknown }>> {
  const reply = await run.services.offload?.(
    {
      type: definition.type,
      timeoutMs: policy.timeoutMs,
      given,
      context: new Map([...needs.context].map((name) => [name, scope.context(name)])),
      outputs: new Map([...needs.nodes].map((id) => [id, scope.node(id)])),
      upstream,
      variables: scope.variables,
    },
    signal,
  );
  if (!reply) throw new HostFault('There is no process for heavy steps.');
  for (const line of reply.logs) log(...line);
  if (!('failure' in reply)) return reply;
  const { message, code, details } = reply.failure;
  throw code === undefined ? new Error(message) : new StepError(code, message, { details });
}

/** Ends as the runner of a step with no effects would have here. */
export async function runOffloaded(
  step: OffloadedStep,
  context: RunnerContext<unknown>,
): Promise<RunnerResult> {
  const reply = await offload(step, context);
  if (!('result' in reply)) throw new Error('A step with no effects gave no result.');
  return reply.passesInputOn ? { ...reply.result, output: context.input } : reply.result;
}

/** An evaluator for building the step's request, which has the fields' values already. */
export async function evaluateOffloaded(
  step: OffloadedStep,
  context: RunnerContext<unknown>,
): Promise<Evaluator> {
  const reply = await offload(step, context);
  return replaying(createEvaluator(step.scope), 'values' in reply ? reply.values : []);
}

/** Only the server can look a file up, so the values end where the request first needs one. */
function valuesOfRequest(
  runner: Extract<NodeRunner, { buildRequest: unknown }>,
  context: RunnerContext<unknown>,
): Promise<Evaluations> {
  const values: Evaluations = [];
  const { promise, resolve, reject } = Promise.withResolvers<Evaluations>();
  const end = (): void => resolve([...values]);
  const services = { files: { find: () => new Promise<never>(end) } };
  // The server's own build writes the log.
  runner
    .buildRequest({ ...context, evaluate: recording(context.evaluate, values), services, log() {} })
    .then(end, reject);
  return promise;
}

/** The other end of `offload`. */
export async function takeHeavyStep(
  runners: RunnerCatalog,
  singletons: Singletons,
  step: HeavyStep,
): Promise<HeavyStepReply> {
  const { given, outputs, upstream, variables } = step;
  const scope: Scope = {
    input: given.input,
    context: (name) => step.context.get(name),
    node: (idOrLabel) => outputs.get(upstream.get(idOrLabel) ?? ''),
    isUpstreamId: (name) => upstream.get(name) === name,
    variables,
    now: Date.now,
  };
  const logs: HeavyStepReply['logs'] = [];
  const context: RunnerContext<unknown> = {
    ...given,
    evaluate: createEvaluator(scope),
    signal: AbortSignal.timeout(step.timeoutMs),
    // A step with no effects reaches nothing.
    services: { singletons } as Services,
    markSent() {},
    now: Date.now,
    log: (...line) => logs.push(line),
  };
  try {
    const runner = runners.get(step.type);
    if (!runner) throw new Error(`No runner is registered for "${step.type}".`);
    if ('buildRequest' in runner) return { logs, values: await valuesOfRequest(runner, context) };
    const result = (await runner.run(context)) as RunnerResult;
    const passesInputOn = result.output === given.input;
    return { logs, result: passesInputOn ? { ...result, output: null } : result, passesInputOn };
  } catch (error) {
    const { code, options } = error instanceof StepError ? error : {};
    return { logs, failure: { message: messageOf(error), code, details: options?.details } };
  }
}
