import { portsUpTo } from '@/device-bridge/core/rfid/ports';
import { Refusal } from '@/model/errors';
import { XARRAY } from '../capabilities';
import { IMPINJ } from '../codec/impinj';
import type { Body } from '../codec/types';
import type { Make, Region } from './makes';

export const ZEBRA = 161;
export const PINS = 4;
export const MAX_ACCESS_SPECS = 64;

interface Traits {
  manufacturer: number;
  model: number;
  /** In hundredths of a dBm. */
  power: { firstIndex: number; least: number; step: number; count: number };
  hopTableId: number;
  modes: number[];
  hasClock: boolean;
  isStateAware: boolean;
  hasTagObservation: boolean;
}

/** The makes differ in the ways that are known to trip clients up. */
const TRAITS: Record<Make, Traits> = {
  impinj: {
    manufacturer: IMPINJ,
    model: 2001002,
    power: { firstIndex: 1, least: 1_000, step: 25, count: 81 },
    hopTableId: 1,
    modes: [0, 1, 2, 3, 4, 1000, 1002, 1003, 1004],
    hasClock: true,
    isStateAware: false,
    hasTagObservation: true,
  },
  zebra: {
    manufacturer: ZEBRA,
    model: 96008,
    power: { firstIndex: 0, least: 1_000, step: 10, count: 201 },
    hopTableId: 1,
    modes: [1, 2, 3, 21, 22],
    hasClock: true,
    isStateAware: true,
    hasTagObservation: true,
  },
  generic: {
    manufacturer: 0,
    model: 1,
    power: { firstIndex: 0, least: 1_500, step: 100, count: 13 },
    hopTableId: 7,
    modes: [11, 12],
    hasClock: false,
    isStateAware: false,
    hasTagObservation: false,
  },
};

const FREQUENCIES_KHZ: Record<Region, number[]> = {
  fcc: Array.from({ length: 50 }, (_, at) => 902_750 + 500 * ((at * 17) % 50)),
  etsi: [865_700, 866_300, 866_900, 867_500],
};

export interface Hardware extends Traits {
  make: Make;
  antennas: number;
  locates: boolean;
  hops: boolean;
  frequenciesKhz: number[];
}

export function hardwareOf(make: Make, region: Region, antennas: number, isXarray = false): Hardware {
  if (isXarray && make !== 'impinj') throw new Refusal('BAD_INPUT', 'Only Impinj makes an xArray.');
  return {
    ...TRAITS[make],
    ...(isXarray && { model: XARRAY }),
    locates: isXarray,
    make,
    antennas,
    hops: region === 'fcc',
    frequenciesKhz: FREQUENCIES_KHZ[region],
  };
}

export function centiDbmAt({ power }: Hardware, index: number): number {
  return power.least + (index - power.firstIndex) * power.step;
}

export function highestPowerIndex({ power }: Hardware): number {
  return power.firstIndex + power.count - 1;
}

export function capabilitiesFor(hardware: Hardware): Body<'GET_READER_CAPABILITIES_RESPONSE'> {
  const { antennas, power, hops, frequenciesKhz: Frequency } = hardware;
  return {
    GeneralDeviceCapabilities: {
      MaxNumberOfAntennaSupported: antennas,
      CanSetAntennaProperties: false,
      HasUTCClockCapability: hardware.hasClock,
      DeviceManufacturerName: hardware.manufacturer,
      ModelName: hardware.model,
      ReaderFirmwareVersion: 'Millrace simulator',
      ReceiveSensitivityTableEntry: [{ Index: 1, ReceiveSensitivityValue: 0 }],
      GPIOCapabilities: { NumGPIs: PINS, NumGPOs: PINS },
      PerAntennaAirProtocol: portsUpTo(antennas).map((AntennaID) => ({
        AntennaID,
        ProtocolID: ['EPCGlobalClass1Gen2'],
      })),
    },
    LLRPCapabilities: {
      CanDoRFSurvey: false,
      CanReportBufferFillWarning: false,
      SupportsClientRequestOpSpec: false,
      CanDoTagInventoryStateAwareSingulation: hardware.isStateAware,
      SupportsEventAndReportHolding: true,
      MaxNumPriorityLevelsSupported: 1,
      ClientRequestOpSpecTimeout: 0,
      MaxNumROSpecs: 1,
      MaxNumSpecsPerROSpec: 32,
      MaxNumInventoryParameterSpecsPerAISpec: hardware.isStateAware ? 4 : 1,
      MaxNumAccessSpecs: MAX_ACCESS_SPECS,
      MaxNumOpSpecsPerAccessSpec: 8,
    },
    RegulatoryCapabilities: {
      CountryCode: hops ? 840 : 276,
      CommunicationsStandard: hops ? 'US_FCC_Part_15' : 'ETSI_302_208',
      UHFBandCapabilities: {
        TransmitPowerLevelTableEntry: Array.from({ length: power.count }, (_, at) => ({
          Index: power.firstIndex + at,
          TransmitPowerValue: centiDbmAt(hardware, power.firstIndex + at),
        })),
        FrequencyInformation: hops
          ? { Hopping: true, FrequencyHopTable: [{ HopTableID: hardware.hopTableId, Frequency }] }
          : { Hopping: false, FixedFrequencyTable: { Frequency } },
        C1G2UHFRFModeTable: [
          {
            C1G2UHFRFModeTableEntry: hardware.modes.map((ModeIdentifier) => ({
              ModeIdentifier,
              DRValue: 'DRV_64_3',
              EPCHAGTCConformance: false,
              MValue: ModeIdentifier % 4,
              ForwardLinkModulation: 'PR_ASK',
              SpectralMaskIndicator: 'DI',
              BDRValue: 320_000,
              PIEValue: 1_500,
              MinTariValue: 6_250,
              MaxTariValue: 6_250,
              StepTariValue: 0,
            })),
          },
        ],
      },
    },
    C1G2LLRPCapabilities: {
      CanSupportBlockErase: true,
      CanSupportBlockWrite: true,
      MaxNumSelectFiltersPerQuery: 2,
    },
  };
}
