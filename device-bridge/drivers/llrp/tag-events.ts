import type { DriverContext } from '@/device-bridge/core/driver';
import type { Parameter } from './codec/types';
import type { ReaderSettings } from './settings';
import { TID_OPERATION_ID } from './specs';

/** A batch that reaches this is sent before its interval is over. */
export const MAX_BATCH = 1_000;
const LAST_DATE_MS = Date.UTC(9999, 0);

type TagRead = { epc: string; tid?: string; rssi?: number; antenna?: number; readCount: number };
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

/** Turns a reader's reports into `tagread` and `tagreads`. */
export class TagEvents {
  private readonly batch = new Map<string, TagRead>();
  private isAlsoSentSingly = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly emit: DriverContext['emit'],
    private readonly screenRead: DriverContext['screenRead'],
  ) {}

  /** Gives how many reads passed the filter. */
  report(reports: Report[], settings: ReaderSettings, passes: TagFilter): number {
    // Our own clock, since a reader's may be unset, or count from its start.
    const timestamp = new Date().toISOString();
    let count = 0;
    this.isAlsoSentSingly = settings.tagEvents.includes('tagread');
    for (const report of reports) {
      const epc = epcOf(report);
      const rssi = report.PeakRSSI?.PeakRSSI;
      if (epc === undefined || !passes(epc, rssi)) continue;
      const tid = settings.includeTid ? tidOf(report) : undefined;
      const antenna = settings.includeAntenna ? report.AntennaID?.AntennaID : undefined;
      const read: TagRead = {
        epc,
        ...(tid && { tid }),
        ...(settings.includeRssi && rssi !== undefined && { rssi }),
        ...(antenna !== undefined && { antenna }),
        readCount: report.TagSeenCount?.TagCount || 1,
      };
      count += read.readCount;
      if (this.screenRead?.(read) === false) continue;
      if (settings.tagEvents.includes('tagread'))
        this.emit('tagread', { ...read, timestamp, ...readerTimeOf(report) });
      if (settings.tagEvents.includes('tagreads')) this.gather(read, settings.reportIntervalMs);
    }
    return count;
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const tags = [...this.batch.values()];
    this.batch.clear();
    if (tags.length > 0)
      this.emit('tagreads', {
        tags,
        count: tags.length,
        timestamp: new Date().toISOString(),
        ...(this.isAlsoSentSingly && { alsoSentSingly: true }),
      });
  }

  private gather(read: TagRead, intervalMs: number): void {
    const key = `${read.epc} ${read.antenna}`;
    const earlier = this.batch.get(key);
    if (earlier) {
      earlier.readCount += read.readCount;
      if (read.tid) earlier.tid = read.tid;
      if (read.rssi !== undefined) earlier.rssi = Math.max(read.rssi, earlier.rssi ?? read.rssi);
    } else this.batch.set(key, read);
    this.timer ??= setTimeout(() => this.flush(), intervalMs);
    if (this.batch.size >= MAX_BATCH) this.flush();
  }
}
