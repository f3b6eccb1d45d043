import type { TagRead } from '@/device-bridge/core/rfid/tag-batches';
import type { Parameter } from './codec/types';
import type { ReaderSettings } from './definition/settings';
import { TID_OPERATION_ID } from './specs';

const LAST_DATE_MS = Date.UTC(9999, 0);

type Report = Parameter<'TagReportData'>;

export function epcOf(report: Report): string | undefined {
  return (report.EPC_96 ?? report.EPCData)?.EPC;
}

function tidOf(report: Report): string | undefined {
  const read = report.C1G2ReadOpSpecResult?.find(({ OpSpecID }) => OpSpecID === TID_OPERATION_ID);
  return read?.Result === 'Success' ? read.ReadData : report.ImpinjSerializedTID?.TID;
}

function readerTimeOf(report: Report): { readerTimestamp: string } | undefined {
  const ms = Number((report.FirstSeenTimestampUTC ?? report.LastSeenTimestampUTC)?.Microseconds) / 1_000;
  return ms < LAST_DATE_MS ? { readerTimestamp: new Date(ms).toISOString() } : undefined;
}

function digitsOf(hex: string): number[] {
  return [...hex].map((digit) => Number.parseInt(digit, 16));
}

export type TagFilter = (epc: string, rssi: number | undefined) => boolean;

/** A mask with gaps and a least signal are beyond a reader's own filters, so they are applied here. */
export function tagFilterOf({
  enableFiltering,
  epcFilterMask,
  epcFilterValue,
  rssiThreshold,
}: ReaderSettings): TagFilter {
  if (!enableFiltering) return () => true;
  const mask = digitsOf(epcFilterMask || 'F'.repeat(epcFilterValue.length));
  const value = digitsOf(epcFilterValue);
  if (mask.slice(value.length).some(Boolean) || mask.length < value.length)
    throw new Error(
      `The EPC filter's mask has ${mask.length} digits and its value has ${value.length}: give both the same number.`,
    );
  return (epc, rssi) =>
    (rssi === undefined || rssi >= rssiThreshold) &&
    value.length <= epc.length &&
    value.every((digit, at) => ((Number.parseInt(epc.charAt(at), 16) ^ digit) & (mask[at] ?? 0)) === 0);
}

/** The reads in a reader's reports that pass the filter. */
export function readsIn(reports: Report[], settings: ReaderSettings, passes: TagFilter): TagRead[] {
  const isTimeWanted = settings.tagEvents.includes('tagread');
  const reads: TagRead[] = [];
  for (const report of reports) {
    const epc = epcOf(report);
    const rssi = report.PeakRSSI?.PeakRSSI;
    if (epc === undefined || !passes(epc, rssi)) continue;
    const tid = settings.includeTid ? tidOf(report) : undefined;
    const antenna = settings.includeAntenna ? report.AntennaID?.AntennaID : undefined;
    reads.push({
      epc,
      ...(tid && { tid }),
      ...(settings.includeRssi && rssi !== undefined && { rssi }),
      ...(antenna !== undefined && { antenna }),
      readCount: report.TagSeenCount?.TagCount || 1,
      ...(isTimeWanted && readerTimeOf(report)),
    });
  }
  return reads;
}
