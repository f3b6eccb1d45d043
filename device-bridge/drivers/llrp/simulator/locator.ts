import type { Point } from '@/lib/geometry';
import type { Parameter } from '../codec/types';
import type { ReaderParts } from './reader-parts';
import { Rejection, required } from './rejection';
import { microseconds } from './reports';
import type { Tag } from './tag';

const RING_METRES = 3;
const SCATTER_METRES = 1;
const JITTER_METRES = 0.2;

/** How often a location spec wants positions, or undefined for any other spec. Rejects what the hardware lacks. */
export function updateIntervalMs(
  { ImpinjLISpec: spec }: Parameter<'ROSpec'>,
  { hardware }: ReaderParts,
): number | undefined {
  if (!spec) return undefined;
  if (!hardware.locates) throw new Rejection('unknown custom parameter', 'M_UnknownParameter');
  return (
    Math.max(1, required('ImpinjLocationConfig', spec.ImpinjLocationConfig).UpdateIntervalSeconds) * 1_000
  );
}

/** The antennas look at spots in a ring round the reader, and each tag has its own place near its antenna's. */
function nearAntenna({ antennas: [antenna = 1], crc }: Tag, { hardware, field }: ReaderParts): Point {
  const angle = (2 * Math.PI * (antenna - 0.5)) / hardware.antennas;
  const aside = (share: number): number =>
    (2 * share - 1) * SCATTER_METRES + (field.random() - 0.5) * JITTER_METRES;
  return {
    x: RING_METRES * Math.sin(angle) + aside((crc & 0xff) / 0xff),
    y: RING_METRES * Math.cos(angle) + aside((crc >> 8) / 0xff),
  };
}

/** Where every tag is on the floor, going by where the client has said that the reader hangs. */
export function locateTags(around: ReaderParts): Parameter<'ImpinjExtendedTagInformation'>[] {
  const { placement, reportsLocations } = around.configuration;
  const { FacilityXLocationCm = 0, FacilityYLocationCm = 0, OrientationDegrees = 0 } = placement ?? {};
  const yaw = (OrientationDegrees * Math.PI) / 180;
  return (reportsLocations ? around.field.tags : []).map((tag) => {
    const { x, y } = tag.position ?? nearAntenna(tag, around);
    return {
      EPCData: { EPCLengthBits: tag.epc.length * 4, EPC: tag.epc },
      ImpinjLocationReportData: {
        LastSeenTimestampUTC: microseconds(around.hardware),
        LocXCentimeters: FacilityXLocationCm + Math.round(100 * (x * Math.cos(yaw) + y * Math.sin(yaw))),
        LocYCentimeters: FacilityYLocationCm + Math.round(100 * (y * Math.cos(yaw) - x * Math.sin(yaw))),
        Rest: '01',
      },
    };
  });
}
