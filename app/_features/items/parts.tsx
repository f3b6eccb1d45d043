import { ABSENT, UNZONED } from '@/model/items';

export const REFRESH_MS = 2_000;

export function zoneInWords(zone: string): string {
  if (zone === ABSENT) return 'Absent';
  return zone === UNZONED ? 'Outside all zones' : zone;
}

export function positionInWords(x: number | null, y: number | null): string | null {
  return x === null || y === null ? null : `x ${x.toFixed(1)} m, y ${y.toFixed(1)} m`;
}

export function whereInWords(...parts: (string | null)[]): string {
  return parts.filter(Boolean).join(' · ');
}
