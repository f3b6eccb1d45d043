import type { JsonObject } from '@/lib/json';
import { type Configuration, SEARCH_MODE_SETTINGS } from '@/model/places/configuration';
import type { Placement } from '@/model/places/readers';
import type { Tracking } from '@/model/places/recipe';

interface Use {
  configuration: Configuration;
  tracking: Tracking;
  placement: Placement | null;
  /** The reader's own, with their defaults. */
  settings: JsonObject;
  /** Undefined until it has connected. */
  antennaCount: number | undefined;
}

function common({ readerMode, transmitPowerInDbm, session, filter }: Configuration): JsonObject {
  return {
    autoStart: true,
    ...(readerMode !== null && { readerMode }),
    ...(transmitPowerInDbm !== null && { transmitPower: transmitPowerInDbm }),
    ...(session !== null && { session: `S${session}` }),
    ...(filter && {
      enableFiltering: true,
      memoryFilterBank: filter.memoryBank.toLowerCase(),
      memoryFilterPointer: filter.pointer,
      memoryFilterMask: filter.tagMask,
      // Or turning filtering on would wake those that the reader has but does not use.
      epcFilterMask: null,
      epcFilterValue: null,
      rssiThreshold: null,
    }),
  };
}

function inventory({ configuration, tracking, settings }: Use): JsonObject {
  const { searchMode, tagPopulationEstimate, antennas, channelIndex, txFrequenciesInMhz } = configuration;
  const intervalMs = tracking.reportingIntervalSeconds * 1_000;
  return {
    operation: 'inventory',
    includeAntenna: true,
    ...(Number(settings.reportIntervalMs) > intervalMs && { reportIntervalMs: intervalMs }),
    ...(searchMode && { searchMode: SEARCH_MODE_SETTINGS[searchMode] }),
    ...(tagPopulationEstimate !== null && { tagPopulation: tagPopulationEstimate }),
    ...(antennas.length > 0 && { antennaSequence: antennas.join(', ') }),
    ...((channelIndex !== null || txFrequenciesInMhz.length > 0) && {
      channelIndex,
      txFrequenciesInMhz: txFrequenciesInMhz.join(', '),
    }),
  };
}

function location({ configuration, tracking, placement, antennaCount = 0 }: Use): JsonObject {
  const { disabledAntennas } = configuration;
  const all = Array.from({ length: antennaCount }, (_, at) => at + 1);
  return {
    operation: 'location',
    // A position takes many reads, so no tag may be told to keep quiet.
    searchMode: null,
    locationUpdateSeconds: tracking.reportingIntervalSeconds,
    ...(placement && {
      placementX: placement.x,
      placementY: placement.y,
      placementZ: placement.z,
      placementYaw: placement.yaw,
    }),
    ...(disabledAntennas.length > 0 && {
      antennaSequence: all.filter((antenna) => !disabledAntennas.includes(antenna)).join(', '),
    }),
  };
}

/** A configuration in the terms of an LLRP reader's settings. */
export function overlayFor(use: Use): JsonObject {
  const { configuration } = use;
  if (configuration.operation === 'DO_NOTHING') return { autoStart: false };
  return {
    ...common(configuration),
    ...(configuration.operation === 'LOCATION' ? location(use) : inventory(use)),
  };
}
