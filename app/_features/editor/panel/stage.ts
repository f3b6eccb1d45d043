import { isTrigger } from '@/app/_features/graph/outline';
import { reviewProcess } from '@/engine/compile/compile-process';
import type { CompiledProcess } from '@/engine/compile/graph/compiled';
import { findSurroundings } from '@/engine/compile/visibility';
import type { Surroundings } from '@/expression/check';
import type { Json } from '@/lib/json';
import { BODY_PORTS, DEFAULT_PORT, DONE_PORT } from '@/model/ports';
import type { ProcessFile, ProcessNode } from '@/model/process-file';
import { NODE_DEFINITIONS } from '@/nodes/definitions';

/** What the ports of an owner lead to, but for those in `except`. */
export function bodiesOf(file: ProcessFile, id: string, except: readonly string[] = []): Set<string> {
  const owns = NODE_DEFINITIONS.get(file.nodes.find((node) => node.id === id)?.type ?? '')?.owns;
  if (!owns) return new Set();
  const ports = BODY_PORTS[owns].filter((port) => !except.includes(port));
  const leaving = Map.groupBy(file.edges, ({ from }) => from);
  const first = leaving.get(id)?.filter(({ port = DEFAULT_PORT }) => ports.includes(port)) ?? [];
  const reached = new Set(first.map(({ to }) => to));
  for (const member of reached) for (const { to } of leaving.get(member) ?? []) reached.add(to);
  return reached;
}

const NOT_YET_RUN: Record<string, string[]> = {
  [DONE_PORT]: [],
  finally: ['finally'],
  catch: ['catch', 'finally'],
};

/** The node, and all that runs before it can. */
export function upTo(file: ProcessFile, id: string): Set<string> {
  const entering = Map.groupBy(file.edges, ({ to }) => to);
  const part = new Set([id]);
  for (const member of part) {
    for (const { from, port = DEFAULT_PORT } of entering.get(member) ?? []) {
      part.add(from);
      if (Object.hasOwn(NOT_YET_RUN, port))
        for (const earlier of bodiesOf(file, from, NOT_YET_RUN[port])) part.add(earlier);
    }
  }
  return part;
}

/** Those nodes as a file of their own, with a trigger that leads to each of them. */
export function partOf(file: ProcessFile, ids: ReadonlySet<string>): ProcessFile {
  const trigger = file.nodes.find(isTrigger) ?? { id: 'no-trigger-yet', type: 'trigger.manual' };
  const nodes = file.nodes.filter((node) => ids.has(node.id) && !isTrigger(node));
  const kept = new Set([trigger, ...nodes].map(({ id }) => id));
  const edges = file.edges.filter(({ from, to }) => kept.has(from) && kept.has(to));
  const entered = new Set(edges.map(({ to }) => to));
  const added = nodes.filter(({ id }) => !entered.has(id)).map(({ id }) => ({ from: trigger.id, to: id }));
  const settings = { ...file.settings, mode: 'durable' as const };
  return { format: 1, name: file.name, settings, nodes: [trigger, ...nodes], edges: [...edges, ...added] };
}

export function withNode(file: ProcessFile, node: ProcessNode): ProcessFile {
  return { ...file, nodes: file.nodes.map((other) => (other.id === node.id ? node : other)) };
}

export interface Mended {
  file: ProcessFile;
  /** Undefined if the edges are at fault, or the node that was to be spared. */
  process: CompiledProcess | undefined;
  /** Nodes that are skipped, and pass their input on. */
  unfinished: string[];
  problem: string | undefined;
}

function idle(node: ProcessNode): ProcessNode {
  const sample = node.config?.sample;
  if (isTrigger(node))
    return { id: node.id, type: 'trigger.manual', config: sample === undefined ? {} : { sample } };
  const { settings, ...rest } = node;
  const type = NODE_DEFINITIONS.has(node.type) ? node.type : 'fail';
  return {
    ...rest,
    type,
    disabled: true,
    ...(settings?.onError && { settings: { onError: settings.onError } }),
  };
}

/** Skips the nodes that are not finished, so that the others can be tried. */
export function mended(file: ProcessFile, spared?: string, unfinished: string[] = []): Mended {
  const { process, problems } = reviewProcess(file as unknown as Json, NODE_DEFINITIONS, 'run');
  const broken = new Set(problems.map(({ node }) => node));
  const more = file.nodes.filter(({ id }) => broken.has(id) && id !== spared && !unfinished.includes(id));
  if (more.length === 0) return { file, process, unfinished, problem: problems[0]?.message };
  const nodes = file.nodes.map((node) => (more.includes(node) ? idle(node) : node));
  return mended({ ...file, nodes }, spared, [...unfinished, ...more.map(({ id }) => id)]);
}

export interface Stage extends Mended {
  surroundings: Surroundings;
}

function looseSurroundings(file: ProcessFile, id: string): Surroundings {
  const others = file.nodes.filter((node) => node.id !== id);
  return {
    upstream: new Map(
      others.flatMap((node) => [[node.label ?? node.id, node.id] as const, [node.id, node.id] as const]),
    ),
    contextNames: ['$trigger', '$execution', '$request'],
    whyUnreachable: () => undefined,
  };
}

/**
 * What comes before a node, made fit to run. A probe stands in the node's place, and puts out the variables and
 * `$` names as the engine has them there.
 */
export function stageFor(whole: ProcessFile, id: string): Stage {
  const part = partOf(whole, upTo(whole, id));
  const isFirst = part.nodes[0]?.id === id;
  const probing = (file: ProcessFile, template: Json): ProcessFile =>
    isFirst ? file : withNode(file, { id, type: 'transform', config: { template } });
  const stage = mended(probing(part, {}));
  const found = stage.process && findSurroundings(stage.process.nodes).find(([node]) => node.id === id)?.[1];
  const surroundings: Surroundings = {
    ...(found ?? looseSurroundings(part, id)),
    whyUnreachable: (name) =>
      found?.whyUnreachable(name) ??
      (whole.nodes.some((node) => node.id === name || node.label === name)
        ? `The node "${name}" is not upstream of this one`
        : undefined),
  };
  const asked = ['variables', ...surroundings.contextNames].filter((name) => name !== '$trigger');
  const template = Object.fromEntries(asked.map((name) => [name, `{{ ${name} }}`]));
  return { ...stage, surroundings, file: probing(stage.file, template) };
}
