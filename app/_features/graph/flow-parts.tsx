import { type Edge, type EdgeProps, getBezierPath, type Node, type NodeProps, Position } from '@xyflow/react';
import type { CSSProperties, ReactNode } from 'react';
import { BODY_PORTS, DEFAULT_PORT } from '@/model/ports';
import type { ProcessEdge, ProcessFile } from '@/model/process-file';
import { layOut } from './auto-layout';
import { type Box, boxAround, cardSize, type Frame, type Point, portOffset } from './geometry';
import { handleOf, type NodeState } from './node-card';
import { edgeKey, outlineOf } from './outline';

export type FrameNode = Node<{ port: string }, 'frame'>;

/** Where an edge runs down to pass what is in its way: on the right of that (1), or on the left (-1). */
interface Lane {
  x: number;
  side: 1 | -1;
}

export type FlowEdge = Edge<{ edge: ProcessEdge; lane: Lane | undefined }>;

const FRAME_TITLES: Record<string, string> = {
  each: 'For each item',
  try: 'Try',
  catch: 'If that fails',
  finally: 'In any case',
  branch: 'Branch',
};
const INTO_BODIES = Object.values(BODY_PORTS).flat();
const CORNER = 8;

/** Sizes and handles are stated rather than measured, so edges follow a change of ports at once. */
export function cardPlacement(
  id: string,
  position: Point | undefined,
  ports: string[],
): Omit<Node, 'data' | 'type'> {
  const size = cardSize(ports);
  const exits = ports.map((port) => {
    const height = port === DEFAULT_PORT ? 10 : 18;
    const box = { x: portOffset(ports, port) - 5, y: size.height - height / 2, width: 10, height };
    return { id: handleOf(port), type: 'source' as const, position: Position.Bottom, ...box };
  });
  const entry = {
    type: 'target' as const,
    position: Position.Top,
    x: size.width / 2 - 5,
    y: -5,
    width: 10,
    height: 10,
  };
  return { id, position: position ?? { x: 0, y: 0 }, ...size, measured: size, handles: [entry, ...exits] };
}

export function toFrameNode({ id, port, x, y, width, height }: Frame): FrameNode {
  const inert = {
    selectable: false,
    draggable: false,
    focusable: false,
    style: { pointerEvents: 'none' as const },
  };
  return {
    id,
    type: 'frame',
    position: { x, y },
    width,
    height,
    measured: { width, height },
    zIndex: -1,
    data: { port },
    ...inert,
  };
}

export function BodyFrame({ data: { port } }: NodeProps<FrameNode>): ReactNode {
  const tint =
    port === 'catch'
      ? 'border-caution/30 bg-[color-mix(in_srgb,var(--color-caution)_5%,var(--color-sunken))]'
      : 'border-accent/25 bg-accent/4';
  return (
    <div className={`size-full rounded-xl border px-3 py-1 font-medium text-muted text-small ${tint}`}>
      {FRAME_TITLES[port]}
    </div>
  );
}

function styleOf(
  { from, port = DEFAULT_PORT, to }: ProcessEdge,
  states?: Map<string, NodeState>,
): CSSProperties {
  // An owner's step names only the port that it ended by, so a body counts as entered if it has steps.
  const isTaken = states?.has(to) && (INTO_BODIES.includes(port) || states.get(from)?.ports.includes(port));
  return {
    stroke: isTaken ? 'var(--color-muted)' : 'var(--color-line-strong)',
    strokeWidth: 1.5,
    strokeDasharray: states && !isTaken ? '4 4' : undefined,
  };
}

/** An edge that went behind a card would seem to come out of one of that card's ports. */
function lanePastCards(cards: Box[], start: Point, end: Point): Lane | undefined {
  const [left, right] = [Math.min(start.x, end.x), Math.max(start.x, end.x)];
  const inTheWay = cards.filter(
    ({ x, y, width, height }) => y > start.y && y + height < end.y && x < right && x + width > left,
  );
  if (inTheWay.length === 0) return undefined;
  const { x, width } = boxAround(inTheWay);
  return start.x < x + width / 2 ? { x: x - 2 * CORNER, side: -1 } : { x: x + width + 2 * CORNER, side: 1 };
}

export function toFlowEdges(file: ProcessFile, frames: Frame[], states?: Map<string, NodeState>): FlowEdge[] {
  const framesBy = Map.groupBy(frames, ({ owner }) => owner);
  const unique = new Map(file.edges.map((edge) => [edgeKey(edge), edge]));
  const { ports } = outlineOf(file);
  const cardOf = (id: string): Box => ({ x: 0, y: 0, ...layOut(file).get(id), ...cardSize(ports.get(id)) });
  const cards = file.nodes.map(({ id }) => cardOf(id));

  function laneOf({ from, port = DEFAULT_PORT, to }: ProcessEdge): Lane | undefined {
    const owned = INTO_BODIES.includes(port) ? undefined : framesBy.get(from);
    if (owned) {
      const { x, width } = boxAround(owned);
      return { x: x + width + CORNER, side: 1 };
    }
    const [source, target] = [cardOf(from), cardOf(to)];
    const start = { x: source.x + portOffset(ports.get(from) ?? [port], port), y: source.y + source.height };
    return lanePastCards(cards, start, { x: target.x + target.width / 2, y: target.y });
  }

  return [...unique].map(([id, edge]) => {
    const { from, port = DEFAULT_PORT, to } = edge;
    return {
      id,
      type: 'flow',
      source: from,
      sourceHandle: handleOf(port),
      target: to,
      style: styleOf(edge, states),
      data: { edge, lane: laneOf(edge) },
    };
  });
}

/** The path, and the point on it for its buttons. */
export function routeOf(props: EdgeProps<FlowEdge>): [path: string, x: number, y: number, ...unknown[]] {
  const { sourceX, sourceY, targetX, targetY, data } = props;
  if (data?.lane === undefined || targetY - sourceY < 8 * CORNER) return getBezierPath(props);
  const { x, side } = data.lane;
  const lane = sourceX + side * Math.max(side * (x - sourceX), 2 * CORNER);
  const [top, bottom] = [sourceY + CORNER, targetY - 2.5 * CORNER];
  const turn = Math.max(-CORNER, Math.min(CORNER, (targetX - lane) / 2));
  const path = [
    `M${sourceX},${sourceY} Q${sourceX},${top} ${sourceX + side * CORNER},${top}`,
    `H${lane - side * CORNER} Q${lane},${top} ${lane},${top + CORNER}`,
    `V${bottom - CORNER} Q${lane},${bottom} ${lane + turn},${bottom}`,
    `H${targetX - turn} Q${targetX},${bottom} ${targetX},${bottom + CORNER} V${targetY}`,
  ];
  return [path.join(' '), (lane + targetX) / 2, bottom];
}
