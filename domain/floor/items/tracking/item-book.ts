import type { AdmittedEvent } from '@/domain/floor/devices/events';
import type { TrackedJob } from '@/domain/floor/jobs/tracking-plan';
import { zoneFinder } from '@/lib/geometry';
import { ReaderWatch } from './reader-watch';
import { sightingsIn } from './sightings';
import { type Change, type StoredItem, type Surroundings, TrackedItem } from './tracked-item';

/** Of one organization, in memory at once. */
export const MAX_TRACKED_ITEMS = 250_000;

/** An organization's items in memory. It turns events and the passing of time into changes, and does no I/O. */
export class ItemBook implements Surroundings {
  /** The oldest first. Whoever stores them takes them off. */
  readonly changes: Change[] = [];
  /** Reads of tags that there was no room for. Whoever reports them resets it. */
  turnedAway = 0;
  private readonly items = new Map<string, TrackedItem>();
  private readonly open = new Set<TrackedItem>();
  private watches = new Map<string, ReaderWatch>();

  constructor(private readonly limit: number = MAX_TRACKED_ITEMS) {}

  get isIdle(): boolean {
    return this.watches.size === 0 && this.items.size === 0;
  }

  get room(): number {
    return this.limit - this.items.size;
  }

  watchOf(deviceId: string): ReaderWatch | undefined {
    return this.watches.get(deviceId);
  }

  report(change: Change): void {
    this.changes.push(change);
  }

  follow(plan: readonly TrackedJob[], nowMs: number): void {
    const watches = new Map<string, ReaderWatch>();
    for (const job of plan) {
      const findZone = zoneFinder(job.zones);
      for (const reader of job.readers) {
        const known = this.watches.get(reader.deviceId);
        const watch = known?.job.id === job.id ? known : new ReaderWatch(job, reader, findZone, nowMs);
        watch.follow(job, reader, findZone);
        watches.set(reader.deviceId, watch);
      }
    }
    this.watches = watches;
  }

  /** The EPCs in these events that must be admitted before they are taken, as far as there is room. */
  strangersIn(events: readonly AdmittedEvent[]): string[] {
    const strangers = new Set<string>();
    for (const event of events) {
      const watch = this.watches.get(event.deviceId);
      if (watch)
        for (const { epc } of sightingsIn(event, watch, 0)) if (!this.items.has(epc)) strangers.add(epc);
    }
    return [...strangers].slice(0, this.room);
  }

  /** What is in memory already is newer than what is stored. */
  admit(epc: string, stored: StoredItem | undefined, nowMs: number): void {
    if (this.room > 0 && !this.items.has(epc)) this.items.set(epc, new TrackedItem(epc, stored, nowMs, this));
  }

  take(events: readonly AdmittedEvent[], nowMs: number): void {
    // Devices take turns in a batch, so it is in order only for each of them.
    for (const event of events.toSorted((a, b) => a.at.getTime() - b.at.getTime())) {
      const watch = this.watches.get(event.deviceId);
      if (!watch) continue;
      const atMs = Math.min(event.at.getTime(), nowMs);
      watch.noteAlive(atMs);
      for (const sighting of sightingsIn(event, watch, atMs)) {
        const item = this.items.get(sighting.epc);
        item?.see(sighting, nowMs);
        if (item?.isOpen) this.open.add(item);
        if (!item) this.turnedAway += sighting.count;
      }
    }
  }

  /** Call it several times a second. Its cost grows with the items that are being read. */
  tick(nowMs: number, isUp: (deviceId: string) => boolean): void {
    for (const [deviceId, watch] of this.watches) watch.noteState(isUp(deviceId), nowMs);
    for (const item of this.open) {
      item.closeIntervalIfDue(nowMs);
      if (!item.isOpen) this.open.delete(item);
    }
  }

  /** Goes through all items, for those whose silence means something. */
  review(nowMs: number): void {
    for (const item of this.items.values()) if (!item.review(nowMs)) this.items.delete(item.epc);
  }

  /** Decides on the reads so far, since no more will come. */
  close(nowMs: number): void {
    for (const item of this.open) item.closeInterval(nowMs);
    this.open.clear();
  }
}
