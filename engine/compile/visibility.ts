import type { Surroundings } from '@/expression/check';
import type { OwnerConfig } from '@/model/node-definition';
import { BODIES_BEFORE, ERROR_PORT } from '@/model/ports';
import { leadsIntoBody } from './graph/bodies';
import type { Body, GraphNode } from './graph/compiled';

interface Visible {
  ids: Set<string>;
  hasError: boolean;
}

const ALWAYS_THERE = ['$trigger', '$execution', '$request'];

// What ran inside a loop ran many times, so from outside there is no one output to name.
function idsWithin(bodies: Body[]): string[] {
  return bodies
    .filter(({ port }) => port !== 'each')
    .flatMap(({ nodes }) => nodes.flatMap((node) => [node.id, ...idsWithin(node.bodies)]));
}

function bodiesEndedBefore(sender: GraphNode, port: string): Body[] {
  if (!leadsIntoBody(sender, port)) return sender.bodies;
  return sender.bodies.filter((body) => BODIES_BEFORE[port]?.includes(body.port));
}

function loopNames({ loops }: GraphNode): string[] {
  const given = loops.flatMap(({ config }) => (config as OwnerConfig).as ?? []);
  return [
    ...(loops.length > 0 ? ['$item', '$index', '$total'] : []),
    ...given.flatMap((as) => [`$${as}`, `$${as}Index`]),
  ];
}

function surroundingsOf(
  node: GraphNode,
  { ids, hasError }: Visible,
  all: ReadonlyMap<string, GraphNode>,
): Surroundings {
  const labelled = Map.groupBy(ids, (id) => all.get(id)?.label);
  const upstream = new Map<string, string>();
  for (const [label, [id, twin]] of labelled) if (label && id && !twin) upstream.set(label, id);
  for (const id of ids) upstream.set(id, id);

  return {
    upstream,
    contextNames: [...ALWAYS_THERE, ...loopNames(node), ...(hasError ? ['$error'] : [])],
    whyUnreachable(name) {
      if (labelled.has(name)) return `Several nodes have the label "${name}", so use an id`;
      const exists = [...all.values()].some(({ id, label }) => id === name || label === name);
      return exists ? `The node "${name}" is not upstream of this one` : undefined;
    },
  };
}

/** The names that each node's expressions may use. `nodes` must be in flow order. */
export function findSurroundings(nodes: ReadonlyMap<string, GraphNode>): [GraphNode, Surroundings][] {
  const visibleAt = new Map<string, Visible>();
  return [...nodes.values()].map((node) => {
    const visible: Visible = { ids: new Set(), hasError: false };
    for (const { from, port } of node.incoming) {
      const sender = nodes.get(from) as GraphNode;
      const before = visibleAt.get(from) as Visible;
      for (const id of [...before.ids, from, ...idsWithin(bodiesEndedBefore(sender, port))])
        visible.ids.add(id);
      visible.hasError ||=
        before.hasError || port === ERROR_PORT || (port === 'catch' && leadsIntoBody(sender, port));
    }
    visibleAt.set(node.id, visible);
    return [node, surroundingsOf(node, visible, nodes)];
  });
}
