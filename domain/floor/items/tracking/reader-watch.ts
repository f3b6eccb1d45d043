import type { TrackedJob, TrackedReader } from '@/domain/floor/jobs/tracking-plan';
import type { Point, Zone } from '@/lib/geometry';
import { UNZONED } from '@/model/items';
import { floorKey, type Place, zoneKey } from './place';

/** What a read speaks for: an antenna's zone, or in a location job the reader's floor. */
export interface Spot {
  /** Alike for all the antennas and readers of one zone. */
  key: string;
  place: Place;
  watch: ReaderWatch;
}

export type FindZone = (floor: string, point: Point) => Zone | undefined;

/** For this many reporting intervals, a spot that has heard a tag is remembered. */
export const REMEMBERED_INTERVALS = 20;

/** A lost reader or site still counts as online for a while, so its silence is believed only after this long. */
const SILENCE_BELIEVED_AFTER_MS = 30_000;
/** For this long, a reader that is down keeps the items that it shares with another. */
const AWAITED_MS = 60_000;

/** One reader in a job, with a clock that runs only while it could have told us of a tag. */
export class ReaderWatch {
  listenedMs = 0;
  private countedUntilMs: number;
  private downSinceMs: number | undefined;
  private readonly spots = new Map<number | undefined, Spot>();

  constructor(
    public job: TrackedJob,
    public reader: TrackedReader,
    public findZone: FindZone,
    private readonly startedMs: number,
  ) {
    this.countedUntilMs = startedMs;
    this.downSinceMs = startedMs;
  }

  get intervalMs(): number {
    return this.job.reportingIntervalSeconds * 1_000;
  }

  get memoryMs(): number {
    return this.intervalMs * REMEMBERED_INTERVALS;
  }

  follow(job: TrackedJob, reader: TrackedReader, findZone: FindZone): void {
    Object.assign(this, { job, reader, findZone });
    this.spots.clear();
  }

  spotOf(antenna: number | undefined): Spot {
    const named = this.reader.antennaZones.find((each) => each.antenna === antenna);
    return (
      this.spots.get(named?.antenna) ?? this.addSpot(named?.antenna, named?.zone ?? this.reader.readerZone)
    );
  }

  /** Whether it has been watched too briefly to know which of its items other antennas see too. */
  isNew(nowMs: number): boolean {
    return nowMs - this.startedMs < this.memoryMs || this.isAwaited(nowMs);
  }

  isAwaited(nowMs: number): boolean {
    return this.downSinceMs !== undefined && nowMs - this.downSinceMs < AWAITED_MS;
  }

  /** Any event shows that the reader was there until then, and that its earlier reads have arrived. */
  noteAlive(atMs: number): void {
    if (atMs <= this.countedUntilMs) return;
    this.listenedMs += atMs - this.countedUntilMs;
    this.countedUntilMs = atMs;
  }

  noteState(isUp: boolean, nowMs: number): void {
    this.downSinceMs = isUp ? undefined : (this.downSinceMs ?? nowMs);
    if (isUp) this.noteAlive(nowMs - SILENCE_BELIEVED_AFTER_MS);
    else this.countedUntilMs = nowMs;
  }

  private addSpot(antenna: number | undefined, zone: string): Spot {
    const { id: facilityId, name: facility } = this.job.facility;
    const { floor } = this.reader;
    const locates = this.job.type === 'LOCATION';
    const spot = {
      key: locates ? floorKey(facilityId, floor) : zoneKey(facilityId, zone),
      place: { facilityId, facility, floor, zone: locates ? UNZONED : zone, x: null, y: null },
      watch: this,
    };
    this.spots.set(antenna, spot);
    return spot;
  }
}
