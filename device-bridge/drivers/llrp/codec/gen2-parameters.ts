import * as names from './enumerations';
import { flag, hexBits, hexWords, many, named, one, type Table, u1, u2, u8, u16, u32 } from './fields';

/** The Class 1 Generation 2 air protocol. The XPC words are LLRP 1.1's; having no length, they could not be skipped. */
export const GEN2_PARAMETERS = {
  C1G2_CRC: [11, { CRC: u16 }],
  C1G2_PC: [12, { PC_Bits: u16 }],
  C1G2SingulationDetails: [18, { NumCollisionSlots: u16, NumEmptySlots: u16 }],
  C1G2_XPCW1: [19, { XPC_W1: u16 }],
  C1G2_XPCW2: [20, { XPC_W2: u16 }],
  C1G2LLRPCapabilities: [
    327,
    { CanSupportBlockErase: flag, CanSupportBlockWrite: flag, MaxNumSelectFiltersPerQuery: u16 },
  ],
  C1G2UHFRFModeTable: [328, { C1G2UHFRFModeTableEntry: many }],
  C1G2UHFRFModeTableEntry: [
    329,
    {
      ModeIdentifier: u32,
      DRValue: named(u1, names.C1G2DR_VALUE),
      EPCHAGTCConformance: flag,
      MValue: named(u8, names.C1G2M_VALUE),
      ForwardLinkModulation: named(u8, names.C1G2_FORWARD_LINK_MODULATION),
      SpectralMaskIndicator: named(u8, names.C1G2_SPECTRAL_MASK_INDICATOR),
      BDRValue: u32,
      PIEValue: u32,
      MinTariValue: u32,
      MaxTariValue: u32,
      StepTariValue: u32,
    },
  ],
  C1G2InventoryCommand: [
    330,
    { TagInventoryStateAware: flag, C1G2Filter: many, C1G2RFControl: one, C1G2SingulationControl: one },
  ],
  C1G2Filter: [
    331,
    {
      T: named(u2, names.C1G2_TRUNCATE_ACTION),
      C1G2TagInventoryMask: one,
      C1G2TagInventoryStateAwareFilterAction: one,
      C1G2TagInventoryStateUnawareFilterAction: one,
    },
  ],
  C1G2TagInventoryMask: [332, { MB: u2, Pointer: u16, MaskBitCount: u16, TagMask: hexBits('MaskBitCount') }],
  C1G2TagInventoryStateAwareFilterAction: [
    333,
    { Target: named(u8, names.C1G2_STATE_AWARE_TARGET), Action: named(u8, names.C1G2_STATE_AWARE_ACTION) },
  ],
  C1G2TagInventoryStateUnawareFilterAction: [334, { Action: named(u8, names.C1G2_STATE_UNAWARE_ACTION) }],
  C1G2RFControl: [335, { ModeIndex: u16, Tari: u16 }],
  C1G2SingulationControl: [
    336,
    {
      Session: u2,
      TagPopulation: u16,
      TagTransitTime: u32,
      C1G2TagInventoryStateAwareSingulationAction: one,
    },
  ],
  C1G2TagInventoryStateAwareSingulationAction: [
    337,
    {
      I: named(u1, names.C1G2_TAG_INVENTORY_STATE_AWARE_I),
      S: named(u1, names.C1G2_TAG_INVENTORY_STATE_AWARE_S),
    },
  ],
  C1G2TagSpec: [338, { C1G2TargetTag: many }],
  C1G2TargetTag: [
    339,
    {
      MB: u2,
      Match: flag,
      Pointer: u16,
      MaskBitCount: u16,
      TagMask: hexBits('MaskBitCount'),
      DataBitCount: u16,
      TagData: hexBits('DataBitCount'),
    },
  ],
  C1G2Read: [341, { OpSpecID: u16, AccessPassword: u32, MB: u2, WordPointer: u16, WordCount: u16 }],
  C1G2Write: [342, { OpSpecID: u16, AccessPassword: u32, MB: u2, WordPointer: u16, WriteData: hexWords }],
  C1G2Kill: [343, { OpSpecID: u16, KillPassword: u32 }],
  C1G2Lock: [344, { OpSpecID: u16, AccessPassword: u32, C1G2LockPayload: many }],
  C1G2LockPayload: [
    345,
    { Privilege: named(u8, names.C1G2_LOCK_PRIVILEGE), DataField: named(u8, names.C1G2_LOCK_DATA_FIELD) },
  ],
  C1G2BlockErase: [346, { OpSpecID: u16, AccessPassword: u32, MB: u2, WordPointer: u16, WordCount: u16 }],
  C1G2BlockWrite: [
    347,
    { OpSpecID: u16, AccessPassword: u32, MB: u2, WordPointer: u16, WriteData: hexWords },
  ],
  C1G2EPCMemorySelector: [348, { EnableCRC: flag, EnablePCBits: flag }],
  C1G2ReadOpSpecResult: [
    349,
    { Result: named(u8, names.C1G2_READ_RESULT_TYPE), OpSpecID: u16, ReadData: hexWords },
  ],
  C1G2WriteOpSpecResult: [
    350,
    { Result: named(u8, names.C1G2_WRITE_RESULT_TYPE), OpSpecID: u16, NumWordsWritten: u16 },
  ],
  C1G2KillOpSpecResult: [351, { Result: named(u8, names.C1G2_KILL_RESULT_TYPE), OpSpecID: u16 }],
  C1G2LockOpSpecResult: [352, { Result: named(u8, names.C1G2_LOCK_RESULT_TYPE), OpSpecID: u16 }],
  C1G2BlockEraseOpSpecResult: [353, { Result: named(u8, names.C1G2_WRITE_RESULT_TYPE), OpSpecID: u16 }],
  C1G2BlockWriteOpSpecResult: [
    354,
    { Result: named(u8, names.C1G2_WRITE_RESULT_TYPE), OpSpecID: u16, NumWordsWritten: u16 },
  ],
} as const satisfies Table;
