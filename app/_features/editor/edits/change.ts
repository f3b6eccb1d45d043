import { definitionOf, edgeKey, isTrigger, portsOfNode } from '@/app/_features/graph/outline';
import { isObject } from '@/lib/json';
import { DEFAULT_PORT, DONE_PORT } from '@/model/ports';
import type { ProcessEdge, ProcessFile, ProcessNode } from '@/model/process-file';
import { edgeOf, withEdge } from './edges';
import { keepingNames } from './keep-names';
import { noteId } from './placing';
import { EditRefusal } from './refusal';
import { withoutMended } from './to-check';

/** The ports that a config's lists name, such as a switch's cases, with their repeats. */
function declaredPorts({ config = {} }: ProcessNode): string[] {
  const items = Object.values(config).flatMap((value) => (Array.isArray(value) ? value : []));
  return items.flatMap((item) => (isObject(item) ? [String(item.port ?? '')] : []));
}

function retypedPort(before: ProcessNode, after: ProcessNode): string | undefined {
  const [old, now] = [declaredPorts(before), declaredPorts(after)];
  const [changed, ...others] = now.filter((port, index) => port !== old[index]);
  return old.length === now.length && others.length === 0 ? changed : undefined;
}

/** Replaces a node. Its edges follow a port that is renamed, and go with one that is removed. */
export function changeNode(file: ProcessFile, node: ProcessNode): ProcessFile {
  const before = file.nodes.find(({ id }) => id === node.id);
  if (!before) return file;
  const [had, has] = [portsOfNode(file, before), portsOfNode(file, node)];
  const retyped = retypedPort(before, node);

  const edges = file.edges.flatMap((edge): ProcessEdge[] => {
    const { from, port = DEFAULT_PORT, to } = edge;
    if (from !== node.id || has.includes(port)) return [edge];
    if (retyped === undefined) return had.includes(port) ? [] : [edge];
    // A name may pass through another port's as it is typed, and the edge then waits for the next key.
    return [had.includes(retyped) ? edge : edgeOf(from, retyped, to)];
  });
  const nodes = file.nodes.map((each) => (each === before ? withoutMended(before, node) : each));
  return keepingNames(file, { ...file, nodes, edges }, { onlyCertain: true });
}

export function toggleDisabled(file: ProcessFile, ids: ReadonlySet<string>): ProcessFile {
  const chosen = file.nodes.filter((node) => ids.has(node.id) && !isTrigger(node));
  if (chosen.length === 0)
    throw new EditRefusal('The trigger cannot be disabled. Pause the process instead.');
  const disabled = chosen.some((node) => !node.disabled) || undefined;
  const nodes = file.nodes.map((node) => (chosen.includes(node) ? { ...node, disabled } : node));
  return keepingNames(file, { ...file, nodes });
}

function bridgeOver(file: ProcessFile, node: ProcessNode): ProcessEdge | undefined {
  const [arriving, ...otherArrivals] = file.edges.filter(({ to }) => to === node.id);
  const [leaving, ...otherExits] = file.edges.filter(
    ({ from, port }) => from === node.id && (!definitionOf(node).owns || port === DONE_PORT),
  );
  return arriving && leaving && otherArrivals.length + otherExits.length === 0
    ? { ...arriving, to: leaving.to }
    : undefined;
}

function without(file: ProcessFile, ids: ReadonlySet<string>): ProcessFile {
  const rest = {
    ...file,
    nodes: file.nodes.filter(({ id }) => !ids.has(id)),
    edges: file.edges.filter((edge) => ![edge.from, edge.to, edgeKey(edge)].some((id) => ids.has(id))),
    notes: file.notes?.filter((_, index) => !ids.has(noteId(index))),
  };
  const [only, ...others] = file.nodes.filter(({ id }) => ids.has(id));
  const bridge = only && others.length === 0 && bridgeOver(file, only);
  try {
    return bridge ? withEdge(rest, bridge) : rest;
  } catch (error) {
    if (error instanceof EditRefusal) return rest;
    throw error;
  }
}

/** Removes nodes, edges and notes. One node taken out of a chain leaves its neighbours joined. */
export function remove(file: ProcessFile, ids: ReadonlySet<string>): ProcessFile {
  return keepingNames(file, without(file, ids));
}
