import type { ReaderMetrics } from '@/model/devices/reader-metrics';
import type { ScreenedRead } from '../driver';
import { RecentKeys } from './recent-keys';

const RATE_SECONDS = 10;
const MINUTE_MS = 60_000;
const MAX_COUNTED_TAGS = 20_000;
const MAX_ANTENNAS = 256;
/** The share of each read in the average signal, which so follows about the last hundred. */
const SIGNAL_WEIGHT = 0.02;

const thisSecond = (): number => Math.floor(performance.now() / 1_000);
const inTenths = (value: number): number => Math.round(value * 10) / 10;

/** Counts what one reader does, for as long as the bridge drives it. */
export class Meter {
  readonly counts = { connections: 0, reads: 0, filteredReads: 0, boxesPassed: 0, boxesFailed: 0 };
  private readonly since = new Date().toISOString();
  private readonly firstSecond = thisSecond();
  private readonly readsBySecond = new Map<number, number>();
  private readonly antennas = new Map<number, { reads: number; rssi: number | undefined }>();
  private readonly tags = new RecentKeys(MAX_COUNTED_TAGS);

  note({ epc, antenna, rssi, readCount }: ScreenedRead): void {
    const second = thisSecond();
    this.counts.reads += readCount;
    this.readsBySecond.set(second, (this.readsBySecond.get(second) ?? 0) + readCount);
    if (!this.tags.isRecent(epc, 1_000)) this.tags.note(epc);
    if (antenna === undefined || antenna > MAX_ANTENNAS) return;
    const own = this.antennas.get(antenna) ?? { reads: 0, rssi };
    own.reads += readCount;
    if (rssi !== undefined) own.rssi = rssi * SIGNAL_WEIGHT + (own.rssi ?? rssi) * (1 - SIGNAL_WEIGHT);
    this.antennas.set(antenna, own);
  }

  /** Gives how many tags were read in the last minute. */
  forgetExpired(): number {
    const oldest = thisSecond() - RATE_SECONDS;
    for (const second of this.readsBySecond.keys()) if (second < oldest) this.readsBySecond.delete(second);
    return this.tags.keep(MINUTE_MS);
  }

  read(): Omit<ReaderMetrics, 'rememberedTags' | 'outputs'> {
    const tagsInLastMinute = this.forgetExpired();
    const now = thisSecond();
    // The second that is under way would pull the rate down.
    const reads = this.readsBySecond
      .entries()
      .reduce((sum, [second, count]) => sum + (second < now ? count : 0), 0);
    return {
      since: this.since,
      ...this.counts,
      readsPerSecond: inTenths(reads / Math.max(1, Math.min(RATE_SECONDS, now - this.firstSecond))),
      tagsInLastMinute,
      antennas: [...this.antennas]
        .sort(([a], [b]) => a - b)
        .map(([antenna, own]) => ({
          antenna,
          reads: own.reads,
          averageRssi: own.rssi === undefined ? null : inTenths(own.rssi),
        })),
    };
  }
}
