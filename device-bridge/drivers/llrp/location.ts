import type { JsonObject } from '@/lib/json';
import type { Capabilities } from './capabilities';
import type { Parameter } from './codec/types';
import type { ReaderSettings } from './definition/settings';
import { SESSIONS } from './definition/settings';
import type { Search } from './inventory';
import type { Radio } from './radio';
import { UNBOUNDED_SPEC } from './specs';
import type { TagFilter } from './tag-events';

// An xArray works out positions itself, in centimetres from the floor's origin, once it is told where it hangs.

/** AutoSet static, which suits tags that mostly stand still. */
const DEFAULT_MODE = 1002;
const MAX_SECONDS = 65_535;

export function checkOperation({ operation }: ReaderSettings, { locates, make, model }: Capabilities): void {
  if (operation === 'location' && !locates)
    throw new Error(
      `The reader cannot locate tags: only an Impinj xArray can, and this is ${make} ${model}.`,
    );
}

function centimetres(metres: number): number {
  return Math.round(metres * 100);
}

export function locatingSearch(settings: ReaderSettings, { transmitter }: Radio): Search {
  const { locationWindowSeconds, locationUpdateSeconds, readerMode = DEFAULT_MODE } = settings;
  return {
    isReported: true,
    configuration: {
      ResetToFactoryDefault: false,
      ImpinjPlacementConfiguration: {
        HeightCm: centimetres(settings.placementZ),
        FacilityXLocationCm: centimetres(settings.placementX),
        FacilityYLocationCm: centimetres(settings.placementY),
        OrientationDegrees: ((Math.round(settings.placementYaw) + 540) % 360) - 180,
      },
      // A report of a tag's exit would count as a sighting of it.
      ImpinjLocationReporting: {
        EnableUpdateReport: true,
        EnableEntryReport: true,
        EnableExitReport: false,
        EnableDiagnosticReport: false,
      },
    },
    spec: {
      ...UNBOUNDED_SPEC,
      ImpinjLISpec: {
        ImpinjLocationConfig: {
          ComputeWindowSeconds: locationWindowSeconds,
          TagAgeIntervalSeconds: Math.min(2 * locationWindowSeconds, MAX_SECONDS),
          UpdateIntervalSeconds: locationUpdateSeconds,
        },
        ImpinjC1G2LocationConfig: {
          ModeIndex: readerMode,
          Session: SESSIONS.indexOf(settings.session),
          ImpinjTransmitPower: transmitter && { TransmitPower: transmitter.TransmitPower },
        },
      },
    },
  };
}

/** The payloads of `taglocation`. */
export function locationsIn(
  reports: Parameter<'ImpinjExtendedTagInformation'>[],
  passes: TagFilter,
): JsonObject[] {
  const timestamp = new Date().toISOString();
  return reports.flatMap(({ EPC_96, EPCData, ImpinjLocationReportData: location }) => {
    const epc = (EPC_96 ?? EPCData)?.EPC;
    if (epc === undefined || !location || !passes(epc, undefined)) return [];
    return { epc, x: location.LocXCentimeters / 100, y: location.LocYCentimeters / 100, timestamp };
  });
}
