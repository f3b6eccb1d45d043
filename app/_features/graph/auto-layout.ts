import { Graph, layout } from '@dagrejs/dagre';
import { LRUCache } from 'lru-cache';
import { memoize } from '@/lib/memoize';
import { DEFAULT_PORT } from '@/model/ports';
import type { ProcessEdge, ProcessFile } from '@/model/process-file';
import { type Box, CARD_HEIGHT, cardSize, FRAME_MARGIN, PORT_ROOM, type Point, type Size } from './geometry';
import { outlineOf, placeOf, topLevelOf } from './outline';

/** Nodes that are laid out together, placed from its own top left corner. */
interface Block extends Size {
  places: [id: string, Point][];
}

const GAP = { across: 32, down: 28 };
/** From the top of a card to the top of the next. */
export const ROW_HEIGHT = CARD_HEIGHT + PORT_ROOM + GAP.down;

function shifted({ places }: Block, x: number, y: number): Block['places'] {
  return places.map(([id, place]) => [id, { x: Math.round(place.x + x), y: Math.round(place.y + y) }]);
}

function stack(blocks: Map<string, Block>, edges: ProcessEdge[]): Block {
  const graph = new Graph().setGraph({ nodesep: GAP.across, ranksep: GAP.down });
  // Ids are prefixed, since dagre keeps them as the keys of plain objects.
  for (const [id, { width, height }] of blocks) graph.setNode(`_${id}`, { width, height });
  for (const { from, to } of edges)
    if (blocks.has(from) && blocks.has(to)) graph.setEdge(`_${from}`, `_${to}`, {});
  // Its search for fewer crossings would put a node's branches out of the order of its ports.
  layout(graph, { disableOptimalOrderHeuristic: true });

  // Dagre keeps to rows, so one tall block would stretch the branches beside it. Each rises as far as it can.
  const boxes = new Map<string, Box>();
  const places: Block['places'] = [];
  for (const [id, block] of [...blocks].sort(([a], [b]) => graph.node(`_${a}`).y - graph.node(`_${b}`).y)) {
    const x = graph.node(`_${id}`).x - block.width / 2;
    const above = [...boxes].filter(
      ([other, box]) =>
        (box.x < x + block.width && x < box.x + box.width) || graph.hasEdge(`_${other}`, `_${id}`),
    );
    const y = Math.max(0, ...above.map(([, box]) => box.y + box.height + GAP.down));
    boxes.set(id, { ...block, x, y });
    places.push(...shifted(block, x, y));
  }
  const height = Math.max(0, ...[...boxes.values()].map((box) => box.y + box.height));
  return { width: graph.graph().width ?? 0, height, places };
}

function arrange(file: ProcessFile): Map<string, Point> {
  const outline = outlineOf(file);
  const { top, side, bottom } = FRAME_MARGIN;
  const rankOf = ({ from, port = DEFAULT_PORT }: ProcessEdge): number =>
    outline.ports.get(from)?.indexOf(port) ?? 0;
  const edges = file.edges.toSorted((a, b) => rankOf(a) - rankOf(b));
  const stackOf = (ids: string[]): Block => stack(new Map(ids.map((id) => [id, withBodies(id)])), edges);

  function withBodies(id: string): Block {
    const ports = outline.ports.get(id) ?? [];
    const card = cardSize(ports);
    const bodies = (placeOf(outline, id)?.bodies ?? [])
      .filter(({ nodes }) => nodes.length > 0)
      .toSorted((a, b) => ports.indexOf(a.port) - ports.indexOf(b.port))
      .map(({ nodes }) => stackOf(nodes.map((node) => node.id)));
    if (bodies.length === 0)
      return { ...card, height: card.height + PORT_ROOM, places: [[id, { x: 0, y: 0 }]] };

    // The margin on the right is also the lane of the edge from `done`.
    const width = Math.max(
      card.width,
      bodies.reduce((sum, body) => sum + body.width + 3 * side, side),
    );
    const bodiesTop = card.height + PORT_ROOM + side + top;
    const places: Block['places'] = [[id, { x: (width - card.width) / 2, y: 0 }]];
    let x = 2 * side;
    for (const body of bodies) {
      places.push(...shifted(body, x, bodiesTop));
      x += body.width + 3 * side;
    }
    return {
      width,
      height: bodiesTop + Math.max(...bodies.map(({ height }) => height)) + bottom + side,
      places,
    };
  }

  const whole = stackOf(topLevelOf(file));
  // The first node stays where it is, so that the picture does not jump as it grows.
  const [, origin = { x: 0, y: 0 }] = whole.places.find(([id]) => id === file.nodes[0]?.id) ?? [];
  return new Map(shifted(whole, -origin.x, -origin.y));
}

// Typing in a node's config changes the file with every key, and its shape hardly ever.
const arrangements = new LRUCache<string, Map<string, Point>>({ max: 20 });

function arranged(file: ProcessFile): Map<string, Point> {
  const shape = JSON.stringify([[...outlineOf(file).ports], file.edges]);
  const positions = arrangements.get(shape) ?? arrange(file);
  arrangements.set(shape, positions);
  return positions;
}

/** Top to bottom. A node keeps its own position if it has one, and the others then stand to the right. */
export const layOut = memoize((file: ProcessFile): ReadonlyMap<string, Point> => {
  const own = new Map(file.nodes.flatMap(({ id, position }) => (position ? [[id, position] as const] : [])));
  if (own.size === file.nodes.length) return own;
  if (own.size === 0) return arranged(file);
  const others = [...arranged(file)].filter(([id]) => !own.has(id));
  const right = Math.max(...[...own.values()].map(({ x }) => x)) + cardSize().width + GAP.across;
  const shift = right - Math.min(...others.map(([, { x }]) => x));
  return new Map([...own, ...others.map(([id, { x, y }]) => [id, { x: x + shift, y }] as const)]);
});
