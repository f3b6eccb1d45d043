import type { Body } from '@/engine/compile/graph/compiled';
import type { ProcessFile } from '@/model/process-file';
import { outlineOf, placeOf, topLevelOf } from './outline';

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export type Box = Point & Size;

export const CARD_HEIGHT = 60;
/** Below a card, for its ports and the buttons that add to them. */
export const PORT_ROOM = 32;
export const FRAME_MARGIN = { top: 28, side: 16, bottom: 16 };

const MIN_CARD_WIDTH = 264;
const PORT_WIDTH = 84;

export function cardSize(ports: readonly string[] = []): Size {
  return { width: Math.max(MIN_CARD_WIDTH, ports.length * PORT_WIDTH), height: CARD_HEIGHT };
}

/** From the card's left edge to the middle of that port. */
export function portOffset(ports: readonly string[], port: string): number {
  return ((ports.indexOf(port) + 0.5) / ports.length) * cardSize(ports).width;
}

export function boxAround(boxes: Box[]): Box {
  const x = Math.min(...boxes.map((box) => box.x));
  const y = Math.min(...boxes.map((box) => box.y));
  const right = Math.max(...boxes.map((box) => box.x + box.width));
  const bottom = Math.max(...boxes.map((box) => box.y + box.height));
  return { x, y, width: right - x, height: bottom - y };
}

export interface Frame extends Box {
  id: string;
  owner: string;
  port: string;
}

/** A frame around each body, outer ones first. */
export function framesOf(file: ProcessFile, positions: ReadonlyMap<string, Point>): Frame[] {
  const outline = outlineOf(file);
  const frames: Frame[] = [];
  const { top, side, bottom } = FRAME_MARGIN;

  function frameAround(owner: string, { port, nodes }: Body): Box[] {
    if (!nodes[0]) return [];
    const { x, y, width, height } = boxAround(nodes.flatMap(({ id }) => boxesOf(id)));
    const box = { x: x - side, y: y - top, width: width + 2 * side, height: height + top + bottom };
    frames.unshift({ ...box, id: `body:${nodes[0].id}`, owner, port });
    return [box];
  }

  function boxesOf(id: string): Box[] {
    const { width, height } = cardSize(outline.ports.get(id));
    const card = { x: 0, y: 0, ...positions.get(id), width, height: height + PORT_ROOM };
    return [card, ...(placeOf(outline, id)?.bodies ?? []).flatMap((body) => frameAround(id, body))];
  }

  for (const id of topLevelOf(file)) boxesOf(id);
  return frames;
}
