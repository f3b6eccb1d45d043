import { recordDeadLetters } from '@/domain/floor/devices/dead-letters';
import type { AdmittedEvent } from '@/domain/floor/devices/events';
import { readTrackingPlan, type TrackedJob } from '@/domain/floor/jobs/tracking-plan';
import type { TriggerContext } from '@/domain/floor/triggers/context';
import { unlessAborted } from '@/lib/abort';
import { coalesced } from '@/lib/coalesce';
import { grouped } from '@/model/limits';
import { startOwedRuns } from '../firing';
import { ItemBook, MAX_TRACKED_ITEMS } from './item-book';
import { findItems, presentItems, ROWS_AT_ONCE, storeChanges } from './store';

const TICK_MS = 100;
const REVIEW_MS = 1_000;
const REFRESH_MS = 5_000;
/** With no word from the database for this long, events may be held up, so silence says nothing. */
const CUT_OFF_AFTER_MS = 3 * REFRESH_MS;
const COMPLAIN_EVERY_MS = 60_000;
const CLOSING_TIMEOUT_MS = 10_000;
/** Beyond this, events wait for the database rather than pile up changes in memory. */
const MAX_UNSTORED = 5 * ROWS_AT_ONCE;

/** Tracks one organization's items, on the bridge that all its events arrive at. */
export class Tracker {
  private readonly book = new ItemBook();
  private readonly closing = new AbortController();
  private readonly refresher = setInterval(() => this.planChanged(), REFRESH_MS).unref();
  private ticker: NodeJS.Timeout | undefined;
  private plan: TrackedJob[] | undefined;
  /** The jobs whose items have been brought into memory, so that they can expire. */
  private recalled = new Set<string>();
  private mayOweRuns = true;
  private refreshedMs = 0;
  private reviewedMs = 0;
  private complainedMs = 0;
  private warnedMs = 0;

  constructor(
    private readonly context: TriggerContext,
    private readonly organizationId: string,
    private readonly isOnline: (deviceId: string) => boolean,
  ) {
    this.planChanged();
  }

  /** It also makes good whatever has failed since the last time. */
  planChanged(): void {
    this.soon(this.refresh().then(() => Promise.all([this.recall(), this.fire(), this.complain()])));
  }

  async observe(events: readonly AdmittedEvent[]): Promise<void> {
    const { context, organizationId, book } = this;
    if (!this.plan) await this.refresh();
    if (book.isIdle) return;
    if (book.changes.length > MAX_UNSTORED) await this.store();
    // Asked again after each wait, in which the plan or the book may have changed.
    for (let epcs = book.strangersIn(events); epcs.length > 0; epcs = book.strangersIn(events)) {
      const stored = new Map((await findItems(context, organizationId, epcs)).map((row) => [row.epc, row]));
      for (const epc of epcs) book.admit(epc, stored.get(epc), Date.now());
    }
    book.take(events, Date.now());
  }

  /** Stores what the reads so far come to, unless the database stays away. Runs still owed are the next one's. */
  async close(): Promise<void> {
    this.closing.abort();
    clearInterval(this.refresher);
    clearInterval(this.ticker);
    this.book.close(Date.now());
    const finishing = this.store().then(() =>
      Promise.allSettled([this.fire(), this.refresh(), this.recall()]),
    );
    await unlessAborted(finishing, AbortSignal.timeout(CLOSING_TIMEOUT_MS)).catch((error: unknown) =>
      this.context.log.error(
        { err: error },
        'The bridge has stopped with transitions that it could not store.',
      ),
    );
  }

  private readonly refresh = coalesced(async () => {
    const { signal } = this.closing;
    if (signal.aborted) return;
    this.plan = await readTrackingPlan(this.context, this.organizationId);
    this.refreshedMs = Date.now();
    this.book.follow(this.plan, this.refreshedMs);
    clearInterval(this.ticker);
    if (this.book.isIdle || signal.aborted) return;
    this.ticker = setInterval(() => this.tick(), TICK_MS).unref();
    this.tick();
  });

  private readonly recall = coalesced(async () => {
    const expiring = (this.plan ?? []).filter(({ tagExpirySeconds }) => tagExpirySeconds);
    for (const { id, readers } of expiring) {
      if (this.recalled.has(id)) continue;
      const deviceIds = readers.map(({ deviceId }) => deviceId);
      for await (const page of presentItems(this.context, this.organizationId, deviceIds)) {
        if (this.closing.signal.aborted || this.book.room === 0) return;
        for (const row of page) this.book.admit(row.epc, row, Date.now());
      }
    }
    this.recalled = new Set(expiring.map(({ id }) => id));
  });

  private tick(): void {
    const nowMs = Date.now();
    const isCutOff = nowMs - this.refreshedMs > CUT_OFF_AFTER_MS;
    this.book.tick(nowMs, (deviceId) => !isCutOff && this.isOnline(deviceId));
    if (!isCutOff && Math.abs(nowMs - this.reviewedMs) >= REVIEW_MS) {
      this.reviewedMs = nowMs;
      this.book.review(nowMs);
    }
    if (this.book.changes.length > 0) this.soon(this.store());
  }

  private readonly store = coalesced(async () => {
    const { changes } = this.book;
    // Those that are decided meanwhile wait for the next tick, which keeps the commits few.
    for (let left = changes.length; left > 0; left -= ROWS_AT_ONCE) {
      const batch = changes.slice(0, ROWS_AT_ONCE);
      const owesRuns = await storeChanges(this.context, this.organizationId, batch);
      changes.splice(0, batch.length);
      for (const { item, sequence } of batch) item.storedSequence = sequence;
      this.mayOweRuns ||= owesRuns;
      this.soon(this.fire());
    }
  });

  private readonly fire = coalesced(async () => {
    if (!this.mayOweRuns) return;
    this.mayOweRuns = false;
    await startOwedRuns(this.context, this.organizationId, this.closing.signal).catch((error: unknown) => {
      this.mayOweRuns = true;
      throw error;
    });
  });

  private async complain(): Promise<void> {
    const { context, organizationId, book } = this;
    const reads = book.turnedAway;
    if (reads === 0 || Date.now() - this.complainedMs < COMPLAIN_EVERY_MS) return;
    this.complainedMs = Date.now();
    const reason = `Reads of further tags were not tracked, since ${grouped(MAX_TRACKED_ITEMS)} items are being tracked already.`;
    await recordDeadLetters(context, organizationId, [
      { organizationId, reason, body: JSON.stringify({ reads }) },
    ]);
    book.turnedAway -= reads;
  }

  private soon(work: Promise<unknown>): void {
    work.catch((error: unknown) => {
      if (Date.now() - this.warnedMs < COMPLAIN_EVERY_MS) return;
      this.warnedMs = Date.now();
      this.context.log.warn({ err: error }, 'The tracking of items is held up, and will try again.');
    });
  }
}
