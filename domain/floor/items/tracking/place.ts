import type { Point } from '@/lib/geometry';
import { ABSENT, type TransitionKind } from '@/model/items';

export interface Place {
  facilityId: string;
  facility: string;
  floor: string | null;
  zone: string;
  x: number | null;
  y: number | null;
}

export function zoneKey(facilityId: string, zone: string): string {
  return `${facilityId} zone ${zone}`;
}

export function floorKey(facilityId: string, floor: string | null): string {
  return `${facilityId} floor ${floor}`;
}

/** That of the spot whose reads keep an item in this place. */
export function keyOf({ facilityId, floor, zone, x }: Place): string | undefined {
  if (zone === ABSENT) return undefined;
  return x === null ? zoneKey(facilityId, zone) : floorKey(facilityId, floor);
}

export function pointOf({ x, y }: Place): Point | undefined {
  return x === null || y === null ? undefined : { x, y };
}

export function changeBetween(from: Place | undefined, to: Place): TransitionKind | undefined {
  if (from?.facilityId !== to.facilityId || from.zone !== to.zone) return 'zone';
  const hasMoved = from.x !== to.x || from.y !== to.y || (to.x !== null && from.floor !== to.floor);
  return hasMoved ? 'position' : undefined;
}
