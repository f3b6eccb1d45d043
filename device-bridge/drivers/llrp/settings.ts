import type { JsonObject } from '@/lib/json';
import { withDefaults } from '@/model/devices/settings';
import type { MEMORY_BANKS, OUTPUTS_WITH_A_DEFAULT, SEARCH_MODES, SESSIONS } from './definition/settings';
import { ACCESS_PASSWORD, llrpReaderSettings } from './definition/settings';

export type MemoryBank = (typeof MEMORY_BANKS)[number];
export type SearchMode = keyof typeof SEARCH_MODES;

export type ReaderSettings = {
  transmitPower: number;
  session: (typeof SESSIONS)[number];
  searchMode: SearchMode;
  enabledAntennas: string[];
  antennaSequence: string;
  readerMode?: number;
  channelIndex?: number;
  txFrequenciesInMhz: string;
  autoStart: boolean;
  tagEvents: string[];
  reportIntervalMs: number;
  includeTid: boolean;
  tidWords: number;
  includeRssi: boolean;
  includeAntenna: boolean;
  tagPopulation: number;
  enableFiltering: boolean;
  epcFilterMask: string;
  epcFilterValue: string;
  rssiThreshold: number;
  memoryFilterMask: string;
  memoryFilterBank: MemoryBank;
  memoryFilterPointer: number;
  accessPassword?: string;
  operation: 'inventory' | 'location';
  placementX: number;
  placementY: number;
  placementZ: number;
  placementYaw: number;
  locationWindowSeconds: number;
  locationUpdateSeconds: number;
  gpiDebounceMs: number;
  keepaliveSeconds: number;
  useTls: boolean;
  tlsCaCertificate: string;
  tlsFingerprint: string;
} & Record<`gpo${(typeof OUTPUTS_WITH_A_DEFAULT)[number]}Default`, boolean>;

/** The platform has checked them against the schema. */
export function readSettings(settings: JsonObject): ReaderSettings {
  return withDefaults(llrpReaderSettings, settings) as ReaderSettings;
}

/** A password field has no pattern for the platform to check. */
export function checkAccessPassword({ accessPassword = '' }: ReaderSettings): void {
  if (!ACCESS_PASSWORD.test(accessPassword))
    throw new Error("The tags' access password must be eight hex digits.");
}

export function numbersIn(list: string): number[] {
  return list
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(Number);
}
