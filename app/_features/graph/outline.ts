import { z } from 'zod';
import { placeInBodies } from '@/engine/compile/graph/bodies';
import type { GraphNode, ResolvedNode } from '@/engine/compile/graph/compiled';
import { type Edge, inFlowOrder, resolveEdges } from '@/engine/compile/graph/edges';
import { policyOf } from '@/engine/compile/graph/policy';
import { portsOf } from '@/engine/compile/resolve-nodes';
import { memoize } from '@/lib/memoize';
import type { NodeDefinition } from '@/model/node-definition';
import { DEFAULT_PORT } from '@/model/ports';
import type { Problem } from '@/model/problem';
import type { ProcessEdge, ProcessFile, ProcessNode } from '@/model/process-file';
import { NODE_DEFINITIONS } from '@/nodes/definitions';

/** The shape of a graph, however unfinished its nodes are. */
export interface Outline {
  /** Those that the trigger leads to, in flow order. */
  reached: Map<string, GraphNode>;
  /** The others, each piece as if it began at a trigger. A node on or after a cycle is in neither. */
  loose: Map<string, GraphNode>;
  /** With any that an edge leaves by although the node has no such port, so that the edge can be seen. */
  ports: Map<string, string[]>;
  /** Those of edges, cycles and bodies. */
  problems: Problem[];
}

const UNKNOWN_TYPE: NodeDefinition = {
  type: '',
  title: '',
  family: 'Logic',
  icon: '',
  description: '',
  output: '',
  nature: 'pure',
  config: z.never(),
  example: {},
  summary: () => '',
};

export function definitionOf({ type }: Pick<ProcessNode, 'type'>): NodeDefinition {
  return NODE_DEFINITIONS.get(type) ?? UNKNOWN_TYPE;
}

export function isTrigger(node: Pick<ProcessNode, 'type'>): boolean {
  return definitionOf(node).nature === 'trigger';
}

/** Undefined while the config is unfinished. */
export const validConfigOf = memoize(
  (node: ProcessNode): unknown => definitionOf(node).config.safeParse(node.config ?? {}).data,
);

export function edgeKey({ from, port = DEFAULT_PORT, to }: ProcessEdge): string {
  return JSON.stringify([from, port, to]);
}

export function portsOfNode(file: ProcessFile, node: ProcessNode): string[] {
  const definition = definitionOf(node);
  const { onError } = policyOf(node.settings, file.settings);
  try {
    const ports = portsOf(definition, validConfigOf(node) ?? node.config ?? {}, onError);
    return ports.filter((port) => typeof port === 'string');
  } catch {
    // The config lacks what its ports are read from.
    return portsOf({ ...definition, ports: () => [definition.bypassPort ?? DEFAULT_PORT] }, {}, onError);
  }
}

function resolve(file: ProcessFile, node: ProcessNode): ResolvedNode {
  return {
    id: node.id,
    label: node.label,
    definition: definitionOf(node),
    config: validConfigOf(node) ?? node.config ?? {},
    disabled: node.disabled ?? false,
    policy: policyOf(node.settings, file.settings),
    ports: node.disabled && !validConfigOf(node) ? undefined : portsOfNode(file, node),
    // An outline is never run.
    mayRepeat: false,
  };
}

function placeLoose(nodes: ResolvedNode[], edges: Edge[]): Map<string, GraphNode> {
  const led = new Set(edges.map(({ to }) => to));
  const rooted = nodes.map(
    (node): ResolvedNode =>
      led.has(node.id)
        ? node
        : { ...node, definition: { ...node.definition, nature: 'trigger', reachesOut: undefined } },
  );
  return placeInBodies(rooted, edges, []);
}

export const outlineOf = memoize((file: ProcessFile): Outline => {
  const problems: Problem[] = [];
  const nodes = new Map(file.nodes.map((node) => [node.id, resolve(file, node)]));
  const edges = resolveEdges(file, nodes, problems);
  const ordered = inFlowOrder(nodes, edges, problems).map((id) => nodes.get(id) as ResolvedNode);
  const reached = placeInBodies(ordered, edges, problems);
  const loose = placeLoose(
    ordered.filter(({ id }) => !reached.has(id)),
    edges,
  );

  const leaving = Map.groupBy(file.edges, ({ from }) => from);
  const ports = new Map(
    file.nodes.map((node) => {
      const used = (leaving.get(node.id) ?? []).map(({ port = DEFAULT_PORT }) => port);
      return [node.id, [...new Set([...portsOfNode(file, node), ...used])]];
    }),
  );
  return { reached, loose, ports, problems };
});

export function placeOf({ reached, loose }: Outline, id: string): GraphNode | undefined {
  return reached.get(id) ?? loose.get(id);
}

/** The ids of the nodes that stand in no body. */
export function topLevelOf(file: ProcessFile): string[] {
  const outline = outlineOf(file);
  return file.nodes.map(({ id }) => id).filter((id) => !placeOf(outline, id)?.body.owner);
}
