import type { AdmittedEvent } from '@/domain/floor/devices/events';
import { hexIn, readsIn } from '@/domain/floor/devices/reads';
import { MAX_DISTANCE_METRES, type Point } from '@/lib/geometry';
import { isNumeric, type Numeric, toDouble } from '@/lib/long-number';
import type { ReaderWatch, Spot } from './reader-watch';

export interface Sighting {
  epc: string;
  tid: string | undefined;
  spot: Spot;
  count: number;
  atMs: number;
  point: Point | undefined;
}

function isCoordinate(value: unknown): value is Numeric {
  return isNumeric(value) && Math.abs(toDouble(value)) <= 2 * MAX_DISTANCE_METRES;
}

/** Reads for an inventory job, and positions for a location job. */
export function sightingsIn(event: AdmittedEvent, watch: ReaderWatch, atMs: number): Sighting[] {
  if (watch.job.type === 'INVENTORY')
    return readsIn(event).map(({ epc, tid, antenna, count }) => ({
      epc,
      tid,
      spot: watch.spotOf(antenna),
      count,
      atMs,
      point: undefined,
    }));
  const { x, y, tid } = event.payload;
  const epc = hexIn(event.payload.epc);
  if (event.event !== 'taglocation' || !epc || !isCoordinate(x) || !isCoordinate(y)) return [];
  return [
    {
      epc,
      tid: hexIn(tid),
      spot: watch.spotOf(undefined),
      count: 1,
      atMs,
      point: { x: toDouble(x), y: toDouble(y) },
    },
  ];
}
