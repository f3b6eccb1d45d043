import type { Capabilities } from './capabilities';
import type { Parameter } from './codec/types';
import type { MemoryBank, ReaderSettings, SearchMode } from './definition/settings';
import { MEMORY_BANKS, SESSIONS } from './definition/settings';
import type { Radio } from './radio';

// What the reader is told to do: an ROSpec makes it look for tags, and an AccessSpec acts on those that it finds.

/** In the EPC bank, a checksum and the protocol-control word come first. */
export const EPC_WORD = 2;
export const TID_SPEC_ID = 2;
export const TID_OPERATION_ID = 1;

const IMPINJ_SEARCH_MODES: Record<SearchMode, number> = {
  'reader-selected': 0,
  'single-target': 1,
  'dual-target': 2,
  'tag-focus': 3,
  'single-target-reset': 5,
  'dual-target-reset': 6,
};
const IMPINJ_CHANNEL_LIST = 2;

export const REPORT_EACH_READ: Parameter<'ROReportSpec'> = {
  ROReportTrigger: 'Upon_N_Tags_Or_End_Of_ROSpec',
  N: 1,
  TagReportContentSelector: {
    EnableROSpecID: false,
    EnableSpecIndex: false,
    EnableInventoryParameterSpecID: false,
    EnableAntennaID: true,
    EnableChannelIndex: false,
    EnablePeakRSSI: true,
    EnableFirstSeenTimestamp: true,
    EnableLastSeenTimestamp: false,
    EnableTagSeenCount: true,
    EnableAccessSpecID: false,
  },
};

/** It starts and stops only when it is told to. */
export const UNBOUNDED_SPEC: Parameter<'ROSpec'> = {
  ROSpecID: 0,
  Priority: 0,
  CurrentState: 'Disabled',
  ROBoundarySpec: {
    ROSpecStartTrigger: { ROSpecStartTriggerType: 'Null' },
    ROSpecStopTrigger: { ROSpecStopTriggerType: 'Null', DurationTriggerValue: 0 },
  },
};

type Target = 'State_A' | 'State_B';

/** In standard LLRP a search mode is the tag states that are asked for, in turn. */
const TARGETS: Partial<Record<SearchMode, Target[]>> = {
  'single-target': ['State_A'],
  'single-target-reset': ['State_B'],
  'dual-target': ['State_A', 'State_B'],
};

export function bankNumber(bank: MemoryBank): number {
  return MEMORY_BANKS.indexOf(bank);
}

function wholeBytes(hex: string): string {
  return hex.length % 2 ? `${hex}0` : hex;
}

function filtersOf(settings: ReaderSettings, isStateAware: boolean): Parameter<'C1G2Filter'>[] {
  const { enableFiltering, memoryFilterMask: mask, memoryFilterBank, memoryFilterPointer } = settings;
  if (!enableFiltering || !mask) return [];
  return [
    {
      T: 'Do_Not_Truncate',
      C1G2TagInventoryMask: {
        MB: bankNumber(memoryFilterBank),
        Pointer: memoryFilterPointer,
        MaskBitCount: mask.length * 4,
        TagMask: wholeBytes(mask),
      },
      ...(isStateAware
        ? { C1G2TagInventoryStateAwareFilterAction: { Target: 'SL', Action: 'AssertSLOrA_DeassertSLOrB' } }
        : { C1G2TagInventoryStateUnawareFilterAction: { Action: 'Select_Unselect' } }),
    },
  ];
}

function commandFor(
  settings: ReaderSettings,
  { channels }: Radio,
  { hasExtensions }: Capabilities,
  target: Target | undefined,
): Parameter<'C1G2InventoryCommand'> {
  const filters = filtersOf(settings, target !== undefined);
  return {
    TagInventoryStateAware: target !== undefined,
    C1G2Filter: filters,
    C1G2RFControl:
      settings.readerMode === undefined ? undefined : { ModeIndex: settings.readerMode, Tari: 0 },
    C1G2SingulationControl: {
      Session: SESSIONS.indexOf(settings.session),
      TagPopulation: settings.tagPopulation,
      TagTransitTime: 0,
      C1G2TagInventoryStateAwareSingulationAction: target && {
        I: target,
        S: filters.length > 0 ? 'SL' : 'Not_SL',
      },
    },
    ImpinjInventorySearchMode: hasExtensions
      ? { InventorySearchMode: IMPINJ_SEARCH_MODES[settings.searchMode] }
      : undefined,
    ImpinjFixedFrequencyList:
      channels.length > 0 ? { FixedFrequencyMode: IMPINJ_CHANNEL_LIST, ChannelList: channels } : undefined,
  };
}

/**
 * Every read is reported at once and nothing stops by itself, which all makes accept. Batches and durations are
 * ours. The id is given when it is sent.
 */
export function readingSpec(
  settings: ReaderSettings,
  radio: Radio,
  capabilities: Capabilities,
): Parameter<'ROSpec'> {
  const antennas = radio.antennas.length > 0 ? radio.antennas : [0];
  const targets =
    capabilities.isStateAware && !capabilities.hasExtensions ? TARGETS[settings.searchMode] : undefined;
  return {
    ...UNBOUNDED_SPEC,
    AISpec: [
      {
        AntennaIDs: antennas,
        AISpecStopTrigger: { AISpecStopTriggerType: 'Null', DurationTrigger: 0 },
        InventoryParameterSpec: (targets ?? [undefined]).map((target, at) => ({
          InventoryParameterSpecID: at + 1,
          ProtocolID: 'EPCGlobalClass1Gen2',
          AntennaConfiguration: [...new Set(antennas)].map((AntennaID) => ({
            AntennaID,
            RFTransmitter: radio.transmitter,
            C1G2InventoryCommand: commandFor(settings, radio, capabilities, target),
          })),
        })),
      },
    ],
    ROReportSpec: REPORT_EACH_READ,
  };
}

/** Looks for one tag, in the session in which no tag keeps quiet. */
export function seekingSpec(
  epc: string,
  settings: ReaderSettings,
  radio: Radio,
  capabilities: Capabilities,
): Parameter<'ROSpec'> {
  const searchMode = capabilities.hasExtensions ? 'dual-target' : 'reader-selected';
  return readingSpec(
    {
      ...settings,
      session: 'S0',
      searchMode,
      enableFiltering: true,
      memoryFilterBank: 'epc',
      memoryFilterPointer: EPC_WORD * 16,
      memoryFilterMask: epc,
    },
    radio,
    capabilities,
  );
}

export type Operation = Pick<Parameter<'AccessCommand'>, 'C1G2Read' | 'C1G2Write'>;

/** For tags whose EPC starts with `epc`. A count of 0 is without end. */
export function accessSpec(
  id: number,
  epc: string,
  count: number,
  operation: Operation,
): Parameter<'AccessSpec'> {
  const bits = epc.length * 4;
  return {
    AccessSpecID: id,
    AntennaID: 0,
    ProtocolID: 'EPCGlobalClass1Gen2',
    CurrentState: 'Disabled',
    ROSpecID: 0,
    AccessSpecStopTrigger: {
      AccessSpecStopTrigger: count === 0 ? 'Null' : 'Operation_Count',
      OperationCountValue: count,
    },
    AccessCommand: {
      C1G2TagSpec: {
        C1G2TargetTag: [
          {
            MB: bankNumber('epc'),
            Match: true,
            Pointer: epc ? EPC_WORD * 16 : 0,
            MaskBitCount: bits,
            TagMask: 'F'.repeat(epc.length),
            DataBitCount: bits,
            TagData: epc,
          },
        ],
      },
      ...operation,
    },
    AccessReportSpec: { AccessReportTrigger: 'Whenever_ROReport_Is_Generated' },
  };
}

/** Works with any tag, which Impinj's faster FastID does not. */
export function tidSpecs({ includeTid, tidWords }: ReaderSettings): Parameter<'AccessSpec'>[] {
  const read = {
    OpSpecID: TID_OPERATION_ID,
    AccessPassword: 0,
    MB: bankNumber('tid'),
    WordPointer: 0,
    WordCount: tidWords,
  };
  return includeTid ? [accessSpec(TID_SPEC_ID, '', 0, { C1G2Read: [read] })] : [];
}
