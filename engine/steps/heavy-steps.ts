import { createEvaluator } from '@/expression/evaluator';
import type { Scope } from '@/expression/scope';
import { HostFault, messageOf, StepError } from '@/model/errors';
import { HEAVY_AFTER_MS, type HeavyStep, type HeavyStepReply } from '@/model/heavy-step';
import type { RunnerCatalog, RunnerContext, RunnerResult, Services } from '@/model/node-runner';
import type { CompiledNode } from '../compile/graph/compiled';
import type { RunContext } from './run-context';

// Expressions cannot pause, and may take seconds, during which a server answers nobody. A step with no effects can
// be broken off and begun again, so one that turns out heavy is offloaded to a process where it is in nobody's way.

export class TooHeavy extends Error {}

// Finding out blocks the server too, so a node's next steps of some size are offloaded at the first look.
const SUSPECT_FOR_MS = 10_000;
const suspectUntil = new WeakMap<CompiledNode, number>();

/** For a step's evaluator. The clock starts at the first look, which most steps never reach. */
export function watchFor({ services }: RunContext, node: CompiledNode): (() => void) | undefined {
  const { nature } = node.definition;
  if (nature !== 'pure' || !services.offload) return undefined;
  let firstLook: number | undefined;
  return () => {
    const now = performance.now();
    firstLook ??= now;
    if (now < (suspectUntil.get(node) ?? 0)) throw new TooHeavy();
    if (now - firstLook <= HEAVY_AFTER_MS) return;
    suspectUntil.set(node, now + SUSPECT_FOR_MS);
    throw new TooHeavy();
  };
}

/** Ends as the step's runner would have here. Its wait for a slot is not timed, and its work is bounded by its budget. */
export async function runOffloaded(
  { definition, needs, upstream, policy }: CompiledNode,
  scope: Scope,
  {
    evaluate: _evaluate,
    markSent: _markSent,
    signal,
    now: _now,
    services,
    log,
    ...given
  }: RunnerContext<unknown>,
): Promise<RunnerResult> {
  const reply = await services.offload?.(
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
  if ('result' in reply) return reply.passesInputOn ? { ...reply.result, output: given.input } : reply.result;
  const { message, code, details } = reply.failure;
  throw code === undefined ? new Error(message) : new StepError(code, message, { details });
}

/** The other end of `runOffloaded`. */
export async function takeHeavyStep(runners: RunnerCatalog, step: HeavyStep): Promise<HeavyStepReply> {
  const { given, context, outputs, upstream, variables } = step;
  const scope: Scope = {
    input: given.input,
    context: (name) => context.get(name),
    node: (idOrLabel) => outputs.get(upstream.get(idOrLabel) ?? ''),
    isUpstreamId: (name) => upstream.get(name) === name,
    variables,
    now: Date.now,
  };
  const logs: HeavyStepReply['logs'] = [];
  try {
    const runner = runners.get(step.type);
    if (!runner || !('run' in runner)) throw new Error(`No runner is registered for "${step.type}".`);
    const result = (await runner.run({
      ...given,
      evaluate: createEvaluator(scope),
      signal: AbortSignal.timeout(step.timeoutMs),
      // A step with no effects uses none.
      services: {} as Services,
      markSent() {},
      now: Date.now,
      log: (...line) => logs.push(line),
    })) as RunnerResult;
    const passesInputOn = result.output === given.input;
    return { logs, result: passesInputOn ? { ...result, output: null } : result, passesInputOn };
  } catch (error) {
    const { code, options } = error instanceof StepError ? error : {};
    return { logs, failure: { message: messageOf(error), code, details: options?.details } };
  }
}
