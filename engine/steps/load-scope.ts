import type { Scope } from '@/expression/scope';
import type { Json, JsonObject } from '@/lib/json';
import type { OwnerConfig } from '@/model/node-definition';
import type { Payload, RunFacts } from '@/model/run';
import { keyOwnerOf, type StepRef, stepName } from '@/model/step';
import { bodiesAround, type CompiledNode } from '../compile/graph/compiled';
import type { StepRequest } from '../flow/host';
import { NOTHING, readError, readPass, readSent, stepOf } from './inputs';
import { nodeOf, type RunContext } from './run-context';

/** The same for every attempt at a step, and safe in a header whatever script the node's id is in. */
export function stepKeyOf(facts: RunFacts, step: StepRef): string {
  return `${keyOwnerOf(facts, step)}.${encodeURIComponent(stepName(step))}`;
}

/** For each approval that stands in the same pass of every loop around it as this step does. */
async function approvalUrls(
  { process, services }: RunContext,
  reader: CompiledNode,
  { path }: StepRef,
): Promise<Json> {
  const urls: [string, Json][] = [];
  for (const node of process.nodes.values()) {
    if (node.definition.hasLink && node.loops.every((loop, depth) => loop.id === reader.loops[depth]?.id)) {
      urls.push([node.id, (await services.run?.approvalUrl(stepOf(node, path))) ?? null]);
    }
  }
  return Object.fromEntries(urls);
}

function executionOf(facts: RunFacts, step: StepRef): JsonObject {
  const { id, startedAt, processId, processName, organizationId, triggerType } = facts;
  const stepKey = stepKeyOf(facts, step);
  return { id, startedAt, processId, processName, organizationId, triggerType, stepKey };
}

async function loadContext(
  run: RunContext,
  node: CompiledNode,
  request: StepRequest,
): Promise<Map<string, Json>> {
  const { facts } = run;
  const needed = node.needs.context;
  const context = new Map<string, Json>([
    ['$trigger', facts.input.value],
    ['$request', facts.request ?? { headers: {}, query: {} }],
  ]);
  if (needed.has('$execution')) {
    context.set('$execution', {
      ...executionOf(facts, request),
      approvalUrls: await approvalUrls(run, node, request),
    });
  }
  if (needed.has('$error')) context.set('$error', await readError(run, request.cause));
  for (const loop of needed.size > 0 ? node.loops : []) {
    const { item, index, total } = (await readPass(run, loop, request.path)).value;
    const { as } = loop.config as OwnerConfig;
    context.set('$item', item).set('$index', index).set('$total', total);
    if (as) context.set(`$${as}`, item).set(`$${as}Index`, index);
  }
  return context;
}

async function loadOutput(
  run: RunContext,
  id: string,
  reader: CompiledNode,
  request: StepRequest,
): Promise<Payload> {
  // An owner has no output while its body runs, so there its name stands for what it sent in.
  const entered = bodiesAround(reader).find(({ owner }) => owner.id === id);
  if (entered) return readSent(run, { from: id, port: entered.port }, request);
  const record = await run.journal.read(stepOf(nodeOf(run, id), request.path));
  return record?.output ?? NOTHING;
}

/** Loads what a node's expressions were found to need when it was published, and nothing more. */
export async function loadScope(
  run: RunContext,
  node: CompiledNode,
  request: StepRequest,
  input: Json,
): Promise<Scope> {
  const context = await loadContext(run, node, request);
  const outputs = new Map<string | undefined, Payload>();
  for (const id of node.needs.nodes) outputs.set(id, await loadOutput(run, id, node, request));
  return {
    input,
    context: (name) => context.get(name),
    node: (idOrLabel) => outputs.get(node.upstream.get(idOrLabel)),
    isUpstreamId: (name) => node.upstream.get(name) === name,
    variables: node.needs.variables ? await run.journal.readVariables() : {},
    now: run.now,
  };
}
