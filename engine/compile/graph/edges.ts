import { suggest } from '@/lib/nearest';
import { DEFAULT_PORT, ERROR_PORT } from '@/model/ports';
import type { Problem } from '@/model/problem';
import type { ProcessFile } from '@/model/process-file';
import type { ResolvedNode } from './compiled';

export interface Edge {
  from: string;
  port: string;
  to: string;
}

type Nodes = ReadonlyMap<string, ResolvedNode>;

function faultIn({ from, port, to }: Edge, nodes: Nodes): Problem | undefined {
  const unknown = [from, to].find((id) => !nodes.has(id));
  if (unknown !== undefined)
    return { message: `There is no node "${unknown}"${suggest(unknown, nodes.keys())}` };
  if (nodes.get(to)?.definition.nature === 'trigger')
    return { node: to, message: 'No edge can lead into a trigger.' };
  const ports = nodes.get(from)?.ports;
  if (!ports || ports.includes(port)) return undefined;
  const remedy =
    port === ERROR_PORT ? 'set its onError to "port" to give it one' : `its ports are ${ports.join(', ')}`;
  return { node: from, message: `It has no port "${port}" for the edge to "${to}"; ${remedy}.` };
}

export function resolveEdges(file: ProcessFile, nodes: Nodes, problems: Problem[]): Edge[] {
  const edges = new Map<string, Edge>();
  for (const [index, { from, port = DEFAULT_PORT, to }] of file.edges.entries()) {
    const key = JSON.stringify([from, port, to]);
    const repeated = edges.has(key)
      ? { message: `The edge from "${from}" to "${to}" is there twice.` }
      : undefined;
    const fault = repeated ?? faultIn({ from, port, to }, nodes);
    if (fault) problems.push({ ...fault, field: `edges[${index}]` });
    else edges.set(key, { from, port, to });
  }
  return [...edges.values()];
}

/** The ids with each after all that send to it. A cycle is reported, and leaves the order incomplete. */
export function inFlowOrder(nodes: Nodes, edges: Edge[], problems: Problem[]): string[] {
  const outgoing = Map.groupBy(edges, (edge) => edge.from);
  const unmet = new Map([...nodes.keys()].map((id) => [id, 0]));
  for (const { to } of edges) unmet.set(to, (unmet.get(to) ?? 0) + 1);

  const ordered = [...nodes.keys()].filter((id) => unmet.get(id) === 0);
  for (const id of ordered) {
    unmet.delete(id);
    for (const { to } of outgoing.get(id) ?? []) {
      unmet.set(to, (unmet.get(to) ?? 0) - 1);
      if (unmet.get(to) === 0) ordered.push(to);
    }
  }
  if (unmet.size > 0) problems.push(cycleAmong(new Set(unmet.keys()), edges));
  return ordered;
}

// Each stuck node has a stuck sender, so walking against the edges must come round.
function cycleAmong(stuck: Set<string>, edges: Edge[]): Problem {
  const senderOf = new Map(edges.filter(({ from }) => stuck.has(from)).map(({ from, to }) => [to, from]));
  const walked: string[] = [];
  let [id = ''] = stuck;
  while (!walked.includes(id)) {
    walked.push(id);
    id = senderOf.get(id) ?? id;
  }
  const cycle = [id, ...walked.slice(walked.indexOf(id)).reverse()];
  return {
    node: id,
    message: `The edges form a cycle (${cycle.join(' → ')}); use a loop node to repeat steps.`,
  };
}
