import type { items } from '@/db/schema/items';
import { ABSENT, type TransitionKind } from '@/model/items';
import { Contest, placeFor } from './contest';
import { changeBetween, keyOf, type Place } from './place';
import type { ReaderWatch } from './reader-watch';
import type { Sighting } from './sightings';
import { Trail } from './trail';

export type StoredItem = typeof items.$inferSelect;

/** A transition that has been decided. It does not change while it waits to be stored. */
export interface Change {
  item: TrackedItem;
  sequence: number;
  kind: TransitionKind;
  from: Place | undefined;
  to: Place;
  atMs: number;
  enteredAtMs: number;
  lastSeenAtMs: number;
  jobId: string;
  deviceId: string;
}

/** An item that nothing is awaited of is let go from memory after this long unread. */
const IDLE_MS = 5 * 60_000;

/** One tag. Times named `…AtMs` are by the clock of the bridge that read it, and the others by ours. */
export class TrackedItem {
  tagId: string | null;
  storedSequence: number;
  /** The reader that last saw it where it is. */
  deviceId: string | undefined;
  private sequence: number;
  private place: Place | undefined;
  private contest: Contest;
  private enteredAtMs: number;
  private reportedAtMs: number;
  private lastAtMs: number;
  /** That reader's watch, and what its clock said, when the tag was last read. */
  private heardBy: ReaderWatch | undefined;
  private heardAtListenedMs = 0;
  /** Whose read began the present reporting interval, if one is open. */
  private opener: ReaderWatch | undefined;
  private openedAtMs = 0;
  private dueMs = 0;

  constructor(
    readonly epc: string,
    stored: StoredItem | undefined,
    private arrivedMs: number,
    private readonly surroundings: Surroundings,
  ) {
    if (stored) {
      const { facilityId, facility, floor, zone, x, y } = stored;
      this.place = { facilityId, facility, floor, zone, x, y };
    }
    this.tagId = stored?.tagId ?? null;
    this.deviceId = stored?.deviceId;
    this.sequence = this.storedSequence = stored?.sequence ?? 0;
    this.enteredAtMs = stored?.enteredAt.getTime() ?? 0;
    this.lastAtMs = this.reportedAtMs = stored?.lastSeenAt.getTime() ?? -1;
    this.contest = new Contest(this.place && keyOf(this.place), this.lastAtMs);
  }

  get isOpen(): boolean {
    return this.opener !== undefined;
  }

  private get watch(): ReaderWatch | undefined {
    return this.deviceId === undefined ? undefined : this.surroundings.watchOf(this.deviceId);
  }

  private get expiryMs(): number | undefined {
    const seconds = this.place?.zone === ABSENT ? undefined : this.watch?.job.tagExpirySeconds;
    return seconds ? seconds * 1_000 : undefined;
  }

  see({ spot, count, atMs, tid, point }: Sighting, nowMs: number): void {
    const { watch } = spot;
    // What was delivered again, or was overtaken in a backlog, must not take the item back to where it has been.
    if (atMs > this.reportedAtMs && atMs >= this.lastAtMs - watch.intervalMs) {
      // A backlog gives the intervals that it would have given live.
      if (this.opener && atMs - this.openedAtMs >= this.opener.intervalMs) this.closeInterval(nowMs);
      if (!this.opener) this.openInterval(watch, atMs, nowMs);
      const claim = this.contest.count(spot, count, atMs, this.watch?.isNew(nowMs) ?? false);
      if (point) {
        claim.trail ??= new Trail();
        claim.trail.add(point, atMs, watch.job.computeWindowSeconds * 1_000);
      }
      if (this.contest.isHeldBy(spot)) this.deviceId = watch.reader.deviceId;
      this.tagId = tid ?? this.tagId;
      this.lastAtMs = Math.max(this.lastAtMs, atMs);
    }
    this.arrivedMs = nowMs;
    this.noteHeard();
  }

  closeIntervalIfDue(nowMs: number): void {
    if (nowMs >= this.dueMs) this.closeInterval(nowMs);
  }

  closeInterval(nowMs: number): void {
    const { opener } = this;
    this.opener = undefined;
    if (opener) this.decide(opener, this.lastAtMs, nowMs);
  }

  /** Does what silence calls for. False if the item need no longer be kept in memory. */
  review(nowMs: number): boolean {
    if (this.isOpen) return true;
    const { watch } = this;
    if (watch && this.contest.hasRivals) this.decide(watch, this.lastAtMs + nowMs - this.arrivedMs, nowMs);
    if (watch && this.hasExpired(watch)) this.expire(watch, nowMs);
    const isIdle = nowMs - this.arrivedMs > Math.max(IDLE_MS, watch?.memoryMs ?? 0);
    return !isIdle || this.expiryMs !== undefined || this.storedSequence < this.sequence;
  }

  private noteHeard(): void {
    this.heardBy = this.watch;
    this.heardAtListenedMs = this.heardBy?.listenedMs ?? 0;
  }

  private openInterval(watch: ReaderWatch, atMs: number, nowMs: number): void {
    if (this.contest.hasRivals) this.decide(watch, atMs, nowMs);
    this.opener = watch;
    this.openedAtMs = atMs;
    this.dueMs = nowMs + watch.intervalMs;
  }

  private decide({ intervalMs }: ReaderWatch, atMs: number, nowMs: number): void {
    const claim = this.contest.decide(atMs, intervalMs, this.watch?.isAwaited(nowMs) ?? false);
    if (!claim) return;
    const { watch } = claim.spot;
    if (this.deviceId !== watch.reader.deviceId) {
      this.deviceId = watch.reader.deviceId;
      this.noteHeard();
    }
    const place = placeFor(claim, this.place);
    const heartbeatMs = (watch.job.tagHeartbeatSeconds || Infinity) * 1_000;
    const isHeartbeatDue = this.lastAtMs - this.reportedAtMs >= heartbeatMs;
    const kind = changeBetween(this.place, place) ?? (isHeartbeatDue ? 'heartbeat' : undefined);
    if (kind) this.report(kind, place, watch, this.lastAtMs);
  }

  /** A watch that is newer than the last read has been silent about the tag for all its time. */
  private hasExpired(watch: ReaderWatch): boolean {
    const silentMs = watch.listenedMs - (this.heardBy === watch ? this.heardAtListenedMs : 0);
    return silentMs >= (this.expiryMs ?? Infinity);
  }

  private expire(watch: ReaderWatch, nowMs: number): void {
    // It may have left by a door whose claim was still waiting for the holder's silence.
    this.decide(watch, this.lastAtMs + nowMs - this.arrivedMs + watch.memoryMs, nowMs);
    this.contest = new Contest(undefined, 0);
    const nowhere = { zone: ABSENT, floor: null, x: null, y: null };
    if (this.place) this.report('zone', { ...this.place, ...nowhere }, this.watch ?? watch, nowMs);
  }

  private report(kind: TransitionKind, to: Place, { job, reader }: ReaderWatch, atMs: number): void {
    const { place: from, lastAtMs: lastSeenAtMs } = this;
    if (kind === 'zone') this.enteredAtMs = atMs;
    this.place = to;
    this.reportedAtMs = lastSeenAtMs;
    this.sequence += 1;
    const { sequence, enteredAtMs } = this;
    const origin = { jobId: job.id, deviceId: reader.deviceId };
    this.surroundings.report({
      item: this,
      sequence,
      kind,
      from,
      to,
      atMs,
      enteredAtMs,
      lastSeenAtMs,
      ...origin,
    });
  }
}

export interface Surroundings {
  /** Undefined if no job has that reader. */
  watchOf(deviceId: string): ReaderWatch | undefined;
  report(change: Change): void;
}
