import {
  flag,
  hexToEnd,
  hexWords,
  listOf,
  many,
  one,
  padded,
  s16,
  s32,
  type Table,
  text,
  u2,
  u8,
  u16,
  u32,
  u64,
} from './fields';

export const IMPINJ = 25882;

export const IMPINJ_MESSAGES = {
  IMPINJ_ENABLE_EXTENSIONS: [21, { Reserved: u32 }],
  IMPINJ_ENABLE_EXTENSIONS_RESPONSE: [22, { LLRPStatus: one }],
  IMPINJ_SAVE_SETTINGS: [23, { SaveConfiguration: flag }],
  IMPINJ_SAVE_SETTINGS_RESPONSE: [24, { LLRPStatus: one }],
} as const satisfies Table;

/** Any message or parameter may hold these. Those from 1540 on have not been checked against a reader's bytes. */
export const IMPINJ_PARAMETERS = {
  ImpinjRequestedData: [21, { RequestedData: u32 }],
  ImpinjSubRegulatoryRegion: [22, { RegulatoryRegion: u16 }],
  ImpinjInventorySearchMode: [23, { InventorySearchMode: u16 }],
  ImpinjFixedFrequencyList: [26, { FixedFrequencyMode: padded(u16, 2), ChannelList: listOf(u16) }],
  ImpinjReducedPowerFrequencyList: [27, { ReducedPowerMode: padded(u16, 2), ChannelList: listOf(u16) }],
  ImpinjLowDutyCycle: [28, { LowDutyCycleMode: u16, EmptyFieldTimeout: u16, FieldPingInterval: u16 }],
  ImpinjDetailedVersion: [
    29,
    {
      ModelName: text,
      SerialNumber: text,
      SoftwareVersion: text,
      FirmwareVersion: text,
      FPGAVersion: text,
      PCBAVersion: text,
    },
  ],
  ImpinjFrequencyCapabilities: [30, { FrequencyList: listOf(u32) }],
  ImpinjGPIDebounceConfiguration: [36, { GPIPortNum: u16, GPIDebounceTimerMSec: u32 }],
  ImpinjReaderTemperature: [37, { Temperature: s16 }],
  ImpinjLinkMonitorConfiguration: [38, { LinkMonitorMode: u16, LinkDownThreshold: u16 }],
  ImpinjReportBufferConfiguration: [39, { ReportBufferMode: u16 }],
  ImpinjAccessSpecConfiguration: [40, {}],
  ImpinjBlockWriteWordCount: [41, { WordCount: u16 }],
  ImpinjTagReportContentSelector: [50, {}],
  ImpinjEnableSerializedTID: [51, { Mode: u16 }],
  ImpinjEnableRFPhaseAngle: [52, { Mode: u16 }],
  ImpinjEnablePeakRSSI: [53, { Mode: u16 }],
  ImpinjEnableGPSCoordinates: [54, { Mode: u16 }],
  ImpinjSerializedTID: [55, { TID: hexWords }],
  ImpinjRFPhaseAngle: [56, { PhaseAngle: u16 }],
  ImpinjPeakRSSI: [57, { RSSI: s16 }],
  ImpinjGPSCoordinates: [58, { Latitude: s32, Longitude: s32 }],
  ImpinjOpSpecRetryCount: [63, { RetryCount: u16 }],
  ImpinjAdvancedGPOConfiguration: [64, { GPOPortNum: u16, GPOMode: u16, GPOPulseDurationMSec: u32 }],
  ImpinjEnableOptimizedRead: [65, { Mode: u16, C1G2Read: many }],
  ImpinjAccessSpecOrdering: [66, { OrderingMode: u16 }],
  ImpinjEnableRFDopplerFrequency: [67, { Mode: u16 }],
  ImpinjRFDopplerFrequency: [68, { DopplerFrequency: s16 }],
  ImpinjArrayVersion: [1520, { SerialNumber: text, FirmwareVersion: text, PCBAVersion: text }],
  ImpinjHubVersions: [1537, {}],
  ImpinjHubConfiguration: [1538, { HubID: u16, Connected: u16, Fault: u16 }],
  ImpinjPlacementConfiguration: [
    1540,
    { HeightCm: u16, FacilityXLocationCm: s32, FacilityYLocationCm: s32, OrientationDegrees: s16 },
  ],
  ImpinjLISpec: [1541, {}],
  ImpinjLocationConfig: [
    1542,
    { ComputeWindowSeconds: u16, TagAgeIntervalSeconds: u16, UpdateIntervalSeconds: u16 },
  ],
  ImpinjC1G2LocationConfig: [1543, { ModeIndex: u16, Session: u2 }],
  ImpinjLocationReporting: [
    1544,
    {
      EnableUpdateReport: flag,
      EnableEntryReport: flag,
      EnableExitReport: flag,
      EnableDiagnosticReport: flag,
    },
  ],
  ImpinjLocationReportData: [
    1545,
    { LastSeenTimestampUTC: u64, LocXCentimeters: s32, LocYCentimeters: s32, Rest: hexToEnd },
  ],
  ImpinjExtendedTagInformation: [1552, { EPCData: one, EPC_96: one }],
  ImpinjTransmitPower: [1561, { TransmitPower: u16 }],
  ImpinjDirectionReportData: [
    1573,
    {
      Type: u8,
      TagPopulationStatus: u8,
      FirstSeenSectorID: u8,
      FirstSeenTimestampUTC: u64,
      LastSeenSectorID: u8,
      LastSeenTimestampUTC: u64,
    },
  ],
} as const satisfies Table;

/** Those that can come several times in one place. */
export const IMPINJ_LISTS = [
  'ImpinjGPIDebounceConfiguration',
  'ImpinjAdvancedGPOConfiguration',
  'ImpinjArrayVersion',
  'ImpinjHubConfiguration',
  'ImpinjExtendedTagInformation',
] as const;
