import { layOut, ROW_HEIGHT } from '@/app/_features/graph/auto-layout';
import { CARD_HEIGHT, cardSize, framesOf, type Point, portOffset } from '@/app/_features/graph/geometry';
import { definitionOf, edgeKey, isTrigger, outlineOf, portsOfNode } from '@/app/_features/graph/outline';
import { LIMITS } from '@/model/limits';
import { DEFAULT_PORT, DONE_PORT } from '@/model/ports';
import type { ProcessFile, ProcessNode } from '@/model/process-file';
import { edgeOf } from './edges';
import { keepingNames } from './keep-names';
import { freeName, namesUsedIn } from './names';
import { isSelfArranging, rounded, settle } from './placing';
import { EditRefusal } from './refusal';

/** Where a new node goes: after a port, onto the edge from there to `to`, or else by itself. */
export interface Slot {
  from?: { node: string; port: string } | undefined;
  to?: string | undefined;
  at?: Point | undefined;
}

export function requireRoom(file: ProcessFile, count: number): void {
  if (file.nodes.length + count > LIMITS.nodes)
    throw new EditRefusal(`A process has at most ${LIMITS.nodes} nodes. Move some into a subprocess.`);
}

// The number keeps the id from hiding a field of the input, such as `filter` or `log`.
export function newNode(file: ProcessFile, type: string): ProcessNode {
  const taken = namesUsedIn(file);
  const id = freeName(`${type.replace(/^trigger\./, '').replace(/\W/g, '_')}_1`, '_', taken);
  return { id, type, label: freeName(definitionOf({ type }).title, ' ', taken) };
}

function spotBelow(file: ProcessFile, { node, port }: NonNullable<Slot['from']>): Point {
  const positions = layOut(file);
  const { x, y } = positions.get(node) ?? { x: 0, y: 0 };
  const ports = outlineOf(file).ports.get(node) ?? [];
  const { width } = cardSize();
  if (port === DONE_PORT) {
    const bottoms = framesOf(file, positions)
      .filter(({ owner }) => owner === node)
      .map((frame) => frame.y + frame.height + CARD_HEIGHT);
    return { x, y: Math.max(y + ROW_HEIGHT, ...bottoms) };
  }
  const middle = cardSize(ports).width / 2;
  return { x: x + middle + (portOffset(ports, port) - middle) * 2.25 - width / 2, y: y + ROW_HEIGHT };
}

function clearOfOthers(file: ProcessFile, wanted: Point): Point {
  const { width } = cardSize();
  const others = [...layOut(file).values()]
    .filter(({ y }) => Math.abs(y - wanted.y) < CARD_HEIGHT)
    .sort((a, b) => a.x - b.x);
  return {
    ...wanted,
    x: others.reduce((x, other) => (Math.abs(other.x - x) < width ? other.x + width + 32 : x), wanted.x),
  };
}

function withPlaced(file: ProcessFile, node: ProcessNode, { from, to, at }: Slot): ProcessFile {
  if (isSelfArranging(file) && (from || !at)) return { ...file, nodes: [...file.nodes, node] };
  const wanted = at ?? (from ? spotBelow(file, from) : { x: 0, y: 0 });
  const next = to === undefined ? undefined : layOut(file).get(to);
  const spot = next ? { x: next.x, y: Math.min(next.y, wanted.y) } : clearOfOthers(file, wanted);
  const pushed = [...layOut(file)].filter(([, { y }]) => next && y >= spot.y);
  const settled = settle(file, new Map(pushed.map(([id, { x, y }]) => [id, { x, y: y + ROW_HEIGHT }])));
  return { ...settled, nodes: [...settled.nodes, { ...node, position: rounded(spot) }] };
}

function withTrigger(file: ProcessFile, present: ProcessNode, node: ProcessNode): ProcessFile {
  if (present.type === node.type) throw new EditRefusal('The process starts with this trigger already.');
  const isNamedByUser = present.label !== definitionOf(present).title;
  const sample = present.config?.sample;
  const keepsSample = sample !== undefined && 'sample' in definitionOf(node).example;
  const replaced = {
    ...present,
    type: node.type,
    label: isNamedByUser ? present.label : node.label,
    config: keepsSample ? { sample } : undefined,
  };
  return { ...file, nodes: file.nodes.map((each) => (each === present ? replaced : each)) };
}

/** A trigger takes the place, and the id, of the one that is there. */
export function addNode(file: ProcessFile, node: ProcessNode, slot: Slot): ProcessFile {
  const trigger = isTrigger(node) && file.nodes.find(isTrigger);
  if (trigger) return withTrigger(file, trigger, node);
  requireRoom(file, 1);
  const { from, to } = isTrigger(node) ? ({} as Slot) : slot;
  const placed = withPlaced(file, node, { ...slot, from, to });
  if (!from) return placed;

  const arriving = edgeOf(from.node, from.port, node.id);
  if (to === undefined) return keepingNames(file, { ...placed, edges: [...file.edges, arriving] });
  const onward = definitionOf(node).owns ? DONE_PORT : (portsOfNode(file, node)[0] ?? DEFAULT_PORT);
  const split = edgeKey(edgeOf(from.node, from.port, to));
  // In the old edge's place, as the order of edges is that of branches and of what a merge joins.
  const edges = file.edges.flatMap((edge) =>
    edgeKey(edge) === split ? [arriving, edgeOf(node.id, onward, to)] : [edge],
  );
  return keepingNames(file, { ...placed, edges });
}

/** The first free port of that node, or else the edge from its first. */
export function slotAfter(file: ProcessFile, node: string): Slot {
  const ports = outlineOf(file).ports.get(node) ?? [];
  const targetOf = (port: string): string | undefined =>
    file.edges.find((edge) => edge.from === node && (edge.port ?? DEFAULT_PORT) === port)?.to;
  const port = ports.find((each) => targetOf(each) === undefined) ?? ports[0];
  return port === undefined ? {} : { from: { node, port }, to: targetOf(port) };
}
