import type { JsonObject } from '@/lib/json';
import { IMPINJ } from './codec/impinj';
import type { Body } from './codec/types';
import type { SearchMode } from './definition/settings';
import { IMPINJ_MODES, searchMode } from './definition/settings';
import { quoted } from './status';

export const XARRAY = 2001007;

const MAKES: Record<number, string> = { [IMPINJ]: 'Impinj', 161: 'Zebra', 10642: 'Zebra' };
const IMPINJ_MODELS: Record<number, string> = {
  2001001: 'Speedway R220',
  2001002: 'Speedway R420',
  [XARRAY]: 'xArray',
  2001008: 'xSpan',
  2001052: 'R700',
};

/** Beyond any real reader. Each port costs a parameter in a message, so a wild claim must not be believed. */
const MAX_PORTS = 256;

export interface Capabilities {
  make: string;
  model: string;
  firmware: string;
  region: string;
  /** Whether Impinj's extensions may be sent. */
  hasExtensions: boolean;
  locates: boolean;
  antennas: number;
  inputs: number;
  outputs: number;
  /** From the weakest. An index means nothing but its row: tables start at 0 or 1, and may run either way. */
  powers: { index: number; dbm: number }[];
  /** Absent where the frequencies are fixed. */
  hopTableId: number | undefined;
  frequenciesMhz: number[];
  modes: { id: number; name: string }[];
  searchModes: SearchMode[];
  isStateAware: boolean;
  holdsReports: boolean;
  warnsOfFullBuffer: boolean;
  takesSeveralAccessSpecs: boolean;
}

type Response = Body<'GET_READER_CAPABILITIES_RESPONSE'>;

export function isImpinj(response: Response): boolean {
  return response.GeneralDeviceCapabilities?.DeviceManufacturerName === IMPINJ;
}

function searchModesOf({ LLRPCapabilities: llrp }: Response, hasExtensions: boolean): SearchMode[] {
  if (hasExtensions) return searchMode.options;
  const modes: SearchMode[] = ['reader-selected', 'single-target'];
  if (!llrp?.CanDoTagInventoryStateAwareSingulation) return modes;
  modes.push('single-target-reset');
  return llrp.MaxNumInventoryParameterSpecsPerAISpec === 1 ? modes : [...modes, 'dual-target'];
}

export function capabilitiesOf(response: Response, hasExtensions: boolean): Capabilities {
  const {
    GeneralDeviceCapabilities: general,
    LLRPCapabilities: llrp,
    RegulatoryCapabilities: regulatory,
  } = response;
  if (!general) throw new Error('The reader did not say what it can do: its capabilities are empty.');
  const band = regulatory?.UHFBandCapabilities;
  const frequencies = band?.FrequencyInformation;
  const hopTable = frequencies?.Hopping ? frequencies.FrequencyHopTable?.[0] : undefined;
  const ofImpinj = (names: Readonly<Record<number, string>>, id: number): string | undefined =>
    isImpinj(response) ? names[id] : undefined;
  return {
    make: MAKES[general.DeviceManufacturerName] ?? `Maker ${general.DeviceManufacturerName}`,
    model: ofImpinj(IMPINJ_MODELS, general.ModelName) ?? String(general.ModelName),
    firmware: quoted(general.ReaderFirmwareVersion),
    region: String(regulatory?.CommunicationsStandard ?? 'Unspecified').replaceAll('_', ' '),
    hasExtensions,
    locates: hasExtensions && general.ModelName === XARRAY,
    antennas: Math.min(general.MaxNumberOfAntennaSupported, MAX_PORTS),
    inputs: Math.min(general.GPIOCapabilities?.NumGPIs ?? 0, MAX_PORTS),
    outputs: Math.min(general.GPIOCapabilities?.NumGPOs ?? 0, MAX_PORTS),
    powers: (band?.TransmitPowerLevelTableEntry ?? [])
      .map((entry) => ({ index: entry.Index, dbm: entry.TransmitPowerValue / 100 }))
      .sort((a, b) => a.dbm - b.dbm),
    hopTableId: hopTable?.HopTableID,
    frequenciesMhz: ((hopTable ?? frequencies?.FixedFrequencyTable)?.Frequency ?? []).map(
      (khz) => khz / 1_000,
    ),
    modes: (band?.C1G2UHFRFModeTable ?? [])
      .flatMap((table) => table.C1G2UHFRFModeTableEntry ?? [])
      .map(({ ModeIdentifier: id, BDRValue, MValue }) => ({
        id,
        name:
          ofImpinj(IMPINJ_MODES, id) ??
          `${BDRValue / 1_000} kbit/s ${String(MValue).replace('MV_FM0', 'FM0').replace('MV_', 'Miller ')}`,
      })),
    searchModes: searchModesOf(response, hasExtensions),
    isStateAware: llrp?.CanDoTagInventoryStateAwareSingulation ?? false,
    holdsReports: llrp?.SupportsEventAndReportHolding ?? false,
    warnsOfFullBuffer: llrp?.CanReportBufferFillWarning ?? false,
    takesSeveralAccessSpecs: llrp?.MaxNumAccessSpecs !== 1,
  };
}

export function factsOf(capabilities: Capabilities, readerId: string | undefined): JsonObject {
  const { make, model, firmware, region, antennas, inputs, outputs, powers, modes, searchModes } =
    capabilities;
  const isHopping = capabilities.hopTableId !== undefined;
  return {
    make,
    model,
    firmware,
    ...(readerId && { readerId }),
    region,
    antennas,
    inputs,
    outputs,
    minPowerDbm: powers[0]?.dbm ?? null,
    maxPowerDbm: powers.at(-1)?.dbm ?? null,
    hopping: isHopping,
    /** In the order of their channels. A hopping reader offers no choice. */
    fixedFrequenciesMhz: isHopping ? [] : capabilities.frequenciesMhz,
    readerModes: modes,
    searchModes,
    ...(capabilities.locates && { locates: true }),
  };
}
