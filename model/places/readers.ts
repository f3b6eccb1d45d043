import type { Point } from '@/lib/geometry';

export const READER_TYPES = ['SPEEDWAY', 'XPORTAL', 'XARRAY', 'UNKNOWN'] as const;
export type ReaderType = (typeof READER_TYPES)[number];

export const READER_TYPE_LABELS: Readonly<Record<ReaderType, string>> = {
  SPEEDWAY: 'Speedway',
  XPORTAL: 'xPortal',
  XARRAY: 'xArray',
  UNKNOWN: 'Other',
};

/** Where a reader hangs on its floor, in metres, and how it is turned, in degrees. */
export interface Placement extends Point {
  /** Its height above the tags, not above the floor. */
  z: number;
  /** Clockwise as seen from above, from facing along the y axis. */
  yaw: number;
  pitch: number;
  roll: number;
}

export interface AntennaZone {
  antenna: number;
  zone: string;
}
