export const COLUMNS = 12;
export const MIN_SIZE = 2;
export const MAX_HEIGHT = 12;

/** In columns and rows of the grid, from its top left. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export function inReadingOrder<Item extends Box>(boxes: readonly Item[]): Item[] {
  return boxes.toSorted((a, b) => a.y - b.y || a.x - b.x);
}

export function rowsOf(boxes: readonly Box[]): number {
  return Math.max(0, ...boxes.map(({ y, height }) => y + height));
}

function shareColumns(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width;
}

/** Each rises until it meets one that is earlier in `order`. So none overlap, and none hangs below a gap. */
function stacked<Item extends Box>(boxes: readonly Item[], order: readonly Item[]): Item[] {
  const placed = new Map<Item, Item>();
  for (const box of order)
    placed.set(box, { ...box, y: rowsOf([...placed.values()].filter((other) => shareColumns(box, other))) });
  return boxes.map((box) => placed.get(box) ?? box);
}

export function settled<Item extends Box>(boxes: readonly Item[]): Item[] {
  return stacked(boxes, inReadingOrder(boxes));
}

function clamped(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

/** A box passes another once its leading edge is over that one's middle. */
function endsUpBelow(other: Box, from: Box, to: Box): boolean {
  const wasBelow = other.y >= from.y + from.height;
  return other.y + other.height / 2 > (wasBelow ? to.y + from.height : to.y);
}

function placed<Item extends Box>(boxes: readonly Item[], from: Item, to: Item): Item[] {
  const others = inReadingOrder(boxes.filter((box) => box !== from));
  const next = others.findIndex((other) => shareColumns(other, to) && endsUpBelow(other, from, to));
  return stacked(
    boxes.map((box) => (box === from ? to : box)),
    next < 0 ? [...others, to] : others.toSpliced(next, 0, to),
  );
}

export function moved<Item extends Box>(
  boxes: readonly Item[],
  box: Item,
  right: number,
  down: number,
): Item[] {
  return placed(boxes, box, { ...box, x: clamped(box.x + right, 0, COLUMNS - box.width), y: box.y + down });
}

/** As `moved`, but up or down it goes as far as it takes to pass a neighbour, since it would else fall back. */
export function nudged<Item extends Box>(
  boxes: readonly Item[],
  box: Item,
  right: number,
  down: number,
): Item[] {
  const index = boxes.indexOf(box);
  for (let rows = 1; down !== 0 && rows <= rowsOf(boxes); rows++) {
    const tried = moved(boxes, box, 0, down * rows);
    if (tried[index]?.y !== box.y) return tried;
  }
  return moved(boxes, box, right, 0);
}

export function resized<Item extends Box>(
  boxes: readonly Item[],
  box: Item,
  wider: number,
  taller: number,
): Item[] {
  return placed(boxes, box, {
    ...box,
    width: clamped(box.width + wider, MIN_SIZE, COLUMNS - box.x),
    height: clamped(box.height + taller, MIN_SIZE, MAX_HEIGHT),
  });
}

/** The highest place for a new box that moves no other. */
export function freePlace(boxes: readonly Box[], size: Pick<Box, 'width' | 'height'>): Box {
  const places = Array.from({ length: COLUMNS - size.width + 1 }, (_, x) => {
    const box = { ...size, x, y: 0 };
    return { ...box, y: rowsOf(boxes.filter((other) => shareColumns(box, other))) };
  });
  return inReadingOrder(places)[0] as Box;
}
