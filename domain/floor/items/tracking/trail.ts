import { type Point, toMillimetre } from '@/lib/geometry';

interface Stretch {
  startMs: number;
  sumX: number;
  sumY: number;
  count: number;
}

/** Positions leave the window a tenth of it at a time, so a long window costs no more memory than a short one. */
const STRETCHES = 10;

/** The positions that were reported for a tag within the compute window. */
export class Trail {
  private stretches: Stretch[] = [];

  add({ x, y }: Point, atMs: number, windowMs: number): void {
    const last = this.stretches.at(-1);
    if (last && atMs - last.startMs < windowMs / STRETCHES) {
      last.sumX += x;
      last.sumY += y;
      last.count += 1;
      return;
    }
    this.stretches = this.stretches
      .filter(({ startMs }) => atMs - startMs < windowMs)
      .concat({ startMs: atMs, sumX: x, sumY: y, count: 1 });
  }

  /** It must have been given a position. */
  average(): Point {
    const total = (part: keyof Stretch): number => this.stretches.reduce((sum, each) => sum + each[part], 0);
    const count = total('count');
    return { x: toMillimetre(total('sumX') / count), y: toMillimetre(total('sumY') / count) };
  }
}
