import { distance, edgesOf, nearestOnEdge, type Point, toMillimetre, type Zone } from '@/lib/geometry';
import { roundLength } from '../plan/plan-view';

export const REACH_PIXELS = 10;

/** To a neighbour's corner if one is within reach, else to its edge, else to the grid. */
export function snapped(point: Point, neighbours: readonly Zone[], metresPerPixel: number): Point {
  const reach = REACH_PIXELS * metresPerPixel;
  const step = roundLength(reach);
  const onGrid = { x: Math.round(point.x / step) * step, y: Math.round(point.y / step) * step };
  const nearest = (candidates: Point[]): Point | undefined =>
    candidates
      .filter((each) => distance(each, point) <= reach)
      .sort((a, b) => distance(a, point) - distance(b, point))[0];
  const { x, y } =
    nearest(neighbours.flatMap(({ points }) => points)) ??
    nearest(neighbours.flatMap(({ points }) => edgesOf(points)).map((edge) => nearestOnEdge(edge, onGrid))) ??
    onGrid;
  return { x: toMillimetre(x), y: toMillimetre(y) };
}

export function middleOf(a: Point, b: Point): Point {
  return { x: toMillimetre((a.x + b.x) / 2), y: toMillimetre((a.y + b.y) / 2) };
}
