import { BODY_PORTS } from '@/model/ports';
import type { Problem } from '@/model/problem';
import type { Body, GraphNode, ResolvedNode } from './compiled';
import type { Edge } from './edges';

export function leadsIntoBody({ definition }: ResolvedNode, port: string): boolean {
  return definition.owns !== undefined && BODY_PORTS[definition.owns].includes(port);
}

function describeBody({ owner, port, nodes }: Body, newcomer: string): string {
  if (!owner) return 'outside any body';
  return port === 'branch'
    ? `branch "${nodes[0]?.id ?? newcomer}" of "${owner.id}"`
    : `the ${port} body of "${owner.id}"`;
}

function bodyEnteredBy(sender: GraphNode, port: string): Body {
  if (!leadsIntoBody(sender, port)) return sender.body;
  // Each branch edge begins a body of its own; edges from any other body port share one.
  const shared = port === 'branch' ? undefined : sender.bodies.find((body) => body.port === port);
  if (shared) return shared;
  const body: Body = { owner: sender, port, nodes: [] };
  sender.bodies.push(body);
  return body;
}

/**
 * Puts each node that the trigger leads to in its body. Every edge says which body its target is in, so
 * an edge into or out of a body shows as two edges that disagree.
 */
export function placeInBodies(
  ordered: ResolvedNode[],
  edges: Edge[],
  problems: Problem[],
): Map<string, GraphNode> {
  const top: Body = { owner: undefined, port: '', nodes: [] };
  const edgesInto = Map.groupBy(edges, (edge) => edge.to);
  const placed = new Map<string, GraphNode>();

  for (const node of ordered) {
    const arrivals = (edgesInto.get(node.id) ?? []).flatMap(({ from, port }) => {
      const sender = placed.get(from);
      return sender ? [{ sender, port, body: bodyEnteredBy(sender, port) }] : [];
    });
    if (arrivals.length === 0 && node.definition.nature !== 'trigger') continue;

    const body = arrivals[0]?.body ?? top;
    const other = arrivals.find((arrival) => arrival.body !== body);
    if (other) {
      const places = `${describeBody(body, node.id)} and from ${describeBody(other.body, node.id)}`;
      const message = `It is reached from ${places}. No edge can enter or leave a body; go on from its owner's done port.`;
      problems.push({ node: node.id, message });
    }
    for (const { sender, port } of arrivals) if (!leadsIntoBody(sender, port)) sender.isEnd = false;

    const { owner } = body;
    const loops = owner?.definition.owns === 'loop' ? [...owner.loops, owner] : (owner?.loops ?? []);
    const incoming = arrivals.map(({ sender, port }) => ({ from: sender.id, port }));
    const graphNode: GraphNode = { ...node, incoming, isEnd: true, body, bodies: [], loops };
    body.nodes.push(graphNode);
    placed.set(node.id, graphNode);
  }

  // Branches start, and their results are listed, in the order of their edges.
  const rank = new Map(edges.filter(({ port }) => port === 'branch').map(({ to }, index) => [to, index]));
  const rankOf = ({ nodes: [first] }: Body): number => rank.get(first?.id ?? '') ?? 0;
  for (const { bodies } of placed.values()) bodies.sort((a, b) => rankOf(a) - rankOf(b));
  return placed;
}
