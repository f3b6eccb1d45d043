import { hexOf } from '../codec/cursor';
import type { Parameter } from '../codec/types';
import { type Hardware, ZEBRA } from './hardware';
import type { Sweep } from './sweeps';
import type { Tag } from './tag';

type Report = Parameter<'TagReportData'>;

export interface Sighting {
  tag: Tag;
  /** As it was before any write. */
  epc: string;
  sweep: Sweep;
  roSpecId: number;
  rssi: number;
  channel: number;
  count: number;
  firstSeen: number;
  lastSeen: number;
  access: Report | undefined;
}

/** Zebra's readers add parameters of their own, which a client must skip. */
const ZEBRA_EXTRA = { VendorIdentifier: ZEBRA, ParameterSubtype: 709, Data: '0000' };

export function microseconds({ hasClock }: Hardware): number {
  return hasClock ? Date.now() * 1_000 : Math.floor(performance.now() * 1_000);
}

function when<Value>(isWanted: unknown, value: Value): Value | undefined {
  return isWanted ? value : undefined;
}

/** With the fields that the client has asked for. */
export function reportOf(sighting: Sighting, spec: Parameter<'ROReportSpec'>, hardware: Hardware): Report {
  const { tag, epc, sweep, rssi, access } = sighting;
  const { TagReportContentSelector: wanted, ImpinjTagReportContentSelector: impinj } = spec;
  const first = when(wanted?.EnableFirstSeenTimestamp, { Microseconds: sighting.firstSeen });
  const last = when(wanted?.EnableLastSeenTimestamp, { Microseconds: sighting.lastSeen });
  const report: Report = {
    ROSpecID: when(wanted?.EnableROSpecID, { ROSpecID: sighting.roSpecId }),
    SpecIndex: when(wanted?.EnableSpecIndex, { SpecIndex: 1 }),
    InventoryParameterSpecID: when(wanted?.EnableInventoryParameterSpecID, {
      InventoryParameterSpecID: sweep.inventoryId,
    }),
    AntennaID: when(wanted?.EnableAntennaID, { AntennaID: sweep.antenna }),
    PeakRSSI: when(wanted?.EnablePeakRSSI, { PeakRSSI: rssi }),
    ChannelIndex: when(wanted?.EnableChannelIndex, { ChannelIndex: sighting.channel }),
    TagSeenCount: when(wanted?.EnableTagSeenCount, { TagCount: Math.min(sighting.count, 0xffff) }),
    C1G2_PC: when(wanted?.C1G2EPCMemorySelector?.EnablePCBits, { PC_Bits: tag.pc }),
    C1G2_CRC: when(wanted?.C1G2EPCMemorySelector?.EnableCRC, { CRC: tag.crc }),
    ...access,
    AccessSpecID: when(wanted?.EnableAccessSpecID, access?.AccessSpecID ?? { AccessSpecID: 0 }),
  };
  if (epc.length === 24) report.EPC_96 = { EPC: epc };
  else report.EPCData = { EPCLengthBits: epc.length * 4, EPC: epc };
  report[hardware.hasClock ? 'FirstSeenTimestampUTC' : 'FirstSeenTimestampUptime'] = first;
  report[hardware.hasClock ? 'LastSeenTimestampUTC' : 'LastSeenTimestampUptime'] = last;
  if (impinj?.ImpinjEnableSerializedTID?.Mode) report.ImpinjSerializedTID = { TID: hexOf(tag.banks[2]) };
  if (impinj?.ImpinjEnablePeakRSSI?.Mode) report.ImpinjPeakRSSI = { RSSI: rssi * 100 };
  if (hardware.make === 'zebra') report.Custom = [ZEBRA_EXTRA];
  return report;
}
