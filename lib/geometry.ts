/** In metres from the floor's origin. Seen from above, x grows to the right and y upwards. */
export interface Point {
  x: number;
  y: number;
}

export interface Zone {
  name: string;
  /** The name of a floor of the facility. */
  floor: string;
  /** In order round its edge, either way. The last is joined to the first. */
  points: Point[];
}

export interface Bounds {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

export type Edge = readonly [Point, Point];

/** Within this, products of whole millimetres are exact in a double. */
export const MAX_DISTANCE_METRES = 10_000;

/** A point put on a neighbour's slanting edge is rounded to one side of it, which must not count as an overlap. */
const TOLERANCE_METRES = 0.001;

export function toMillimetre(metres: number): number {
  // Adding zero turns -0 into 0.
  return Math.round(metres * 1_000) / 1_000 + 0;
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function edgesOf(points: readonly Point[]): Edge[] {
  return points.map((point, at) => [point, points[(at + 1) % points.length] as Point]);
}

export function boundsOf(points: readonly Point[]): Bounds {
  const bounds = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const { x, y } of points) {
    bounds.left = Math.min(bounds.left, x);
    bounds.right = Math.max(bounds.right, x);
    bounds.bottom = Math.min(bounds.bottom, y);
    bounds.top = Math.max(bounds.top, y);
  }
  return bounds;
}

export function areaOf(points: readonly Point[]): number {
  return Math.abs(edgesOf(points).reduce((sum, [a, b]) => sum + a.x * b.y - b.x * a.y, 0)) / 2;
}

export function nearestOnEdge([a, b]: Edge, point: Point): Point {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy || 1);
  const clamped = Math.min(1, Math.max(0, along));
  return { x: a.x + clamped * dx, y: a.y + clamped * dy };
}

function isNearEdge(edges: readonly Edge[], point: Point): boolean {
  return edges.some((edge) => distance(nearestOnEdge(edge, point), point) <= TOLERANCE_METRES);
}

function heightAt([a, b]: Edge, x: number): number {
  return a.y + ((x - a.x) * (b.y - a.y)) / (b.x - a.x);
}

function spans([a, b]: Edge, x: number): boolean {
  return a.x <= x !== b.x <= x;
}

function encloses(edges: readonly Edge[], { x, y }: Point): boolean {
  let isInside = false;
  for (const edge of edges) if (spans(edge, x) && heightAt(edge, x) > y) isInside = !isInside;
  return isInside;
}

/** The stretches of the upright line at `x` that are inside, as `[bottom, top]`, from the lowest. */
function stretchesAt(edges: readonly Edge[], x: number): [number, number][] {
  const heights = edges
    .filter((edge) => spans(edge, x))
    .map((edge) => heightAt(edge, x))
    .sort((a, b) => a - b);
  return heights.flatMap((bottom, at) => (at % 2 === 0 ? [[bottom, heights[at + 1] as number]] : []));
}

/** A point well inside, for a label. The centre of gravity of a U or an L may be outside it. */
export function insidePoint(points: readonly Point[]): Point {
  const { left, right, bottom, top } = boundsOf(points);
  const x = (left + right) / 2;
  const [widest = [bottom, top]] = stretchesAt(edgesOf(points), x).sort(
    (a, b) => b[1] - b[0] - (a[1] - a[0]),
  );
  return { x, y: (widest[0] + widest[1]) / 2 };
}

/**
 * Prepares the zones for many look-ups. A point on an edge is in the zone, and one on an edge that two share is in
 * just one of them, always the same.
 */
export function zoneFinder(zones: readonly Zone[]): (floor: string, point: Point) => Zone | undefined {
  const shapes = zones.map((zone) => ({ zone, edges: edgesOf(zone.points), ...boundsOf(zone.points) }));
  const byFloor = Map.groupBy(shapes, ({ zone }) => zone.floor);
  return (floor, point) => {
    const { x, y } = point;
    const near = (byFloor.get(floor) ?? []).filter(
      ({ left, right, bottom, top }) => x >= left && x <= right && y >= bottom && y <= top,
    );
    const found =
      near.find(({ edges }) => encloses(edges, point)) ?? near.find(({ edges }) => isNearEdge(edges, point));
    return found?.zone;
  };
}

export function zoneAt(zones: readonly Zone[], floor: string, point: Point): Zone | undefined {
  return zoneFinder(zones)(floor, point);
}

function inMillimetres({ x, y }: Point): Point {
  return { x: Math.round(x * 1_000), y: Math.round(y * 1_000) };
}

/** Above zero if the point is to the left of the edge, and zero if it is in line. */
function side([a, b]: Edge, point: Point): number {
  return (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x);
}

function holds(edge: Edge, point: Point): boolean {
  const [a, b] = edge;
  return (
    side(edge, point) === 0 && (a.x - point.x) * (b.x - point.x) + (a.y - point.y) * (b.y - point.y) <= 0
  );
}

/** Where each passes from one side of the other to its other side. */
function crossingOf(one: Edge, other: Edge): Point | undefined {
  const [a, b] = one;
  const [from, to] = [side(other, a), side(other, b)];
  if (from * to >= 0 || side(one, other[0]) * side(one, other[1]) >= 0) return undefined;
  const along = from / (from - to);
  return { x: a.x + along * (b.x - a.x), y: a.y + along * (b.y - a.y) };
}

/** `first` and `second` are places in the list of points. An edge has the place of the point that it starts from. */
export type PolygonFault =
  | { kind: 'too-few-points' | 'no-area' }
  | { kind: 'repeated-point' | 'self-crossing'; first: number; second: number; at: Point };

function firstPair<Item>(
  items: readonly Item[],
  meeting: (one: Item, other: Item) => Point | undefined,
): { first: number; second: number; at: Point } | undefined {
  for (const [first, one] of items.entries())
    for (let second = first + 1; second < items.length; second += 1) {
      const at = meeting(one, items[second] as Item);
      if (at) return { first, second, at: { x: toMillimetre(at.x / 1_000), y: toMillimetre(at.y / 1_000) } };
    }
  return undefined;
}

/** The end that neighbouring edges share is no touch. */
function touchOf(one: Edge, other: Edge): Point | undefined {
  return one.find((end) => !other.includes(end) && holds(other, end));
}

/** Why these points do not go once round an area, if they do not. It is exact to the millimetre. */
export function polygonFault(metres: readonly Point[]): PolygonFault | undefined {
  if (metres.length < 3) return { kind: 'too-few-points' };
  const points = metres.map(inMillimetres);
  const repeat = firstPair(points, (a, b) => (a.x === b.x && a.y === b.y ? a : undefined));
  if (repeat) return { kind: 'repeated-point', ...repeat };
  const edges = edgesOf(points);
  if (points.every((point) => side(edges[0] as Edge, point) === 0)) return { kind: 'no-area' };
  const crossing = firstPair(edges, (a, b) => crossingOf(a, b) ?? touchOf(a, b) ?? touchOf(b, a));
  return crossing && { kind: 'self-crossing', ...crossing };
}

export function boundsOverlap(a: Bounds, b: Bounds): boolean {
  return a.left < b.right && b.left < a.right && a.bottom < b.top && b.bottom < a.top;
}

function* sharedMiddles(ours: readonly Edge[], theirs: readonly Edge[], x: number): Generator<Point> {
  const [one, other] = [stretchesAt(ours, x), stretchesAt(theirs, x)];
  while (one[0] && other[0]) {
    const bottom = Math.max(one[0][0], other[0][0]);
    const top = Math.min(one[0][1], other[0][1]);
    if (top - bottom > 2 * TOLERANCE_METRES) yield { x, y: (bottom + top) / 2 };
    (one[0][1] < other[0][1] ? one : other).shift();
  }
}

/**
 * A point that is over a millimetre inside both polygons, if they overlap. Between two neighbouring corners or
 * crossings, from left to right, no edge ends or passes another, so one upright line speaks for that whole strip.
 */
export function overlapOf(one: readonly Point[], other: readonly Point[]): Point | undefined {
  const [ours, theirs] = [edgesOf(one), edgesOf(other)];
  const cuts = new Set([...one, ...other].map(({ x }) => x));
  for (const our of ours)
    for (const their of theirs) {
      const crossing = crossingOf(our, their);
      if (crossing) cuts.add(crossing.x);
    }
  const xs = [...cuts].sort((a, b) => a - b);
  for (let at = 1; at < xs.length; at += 1)
    for (const point of sharedMiddles(ours, theirs, ((xs[at - 1] as number) + (xs[at] as number)) / 2))
      if (!isNearEdge(ours, point) && !isNearEdge(theirs, point))
        return { x: toMillimetre(point.x), y: toMillimetre(point.y) };
  return undefined;
}
