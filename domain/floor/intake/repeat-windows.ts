import { and, between, eq, sql } from 'drizzle-orm';
import { LRUCache } from 'lru-cache';
import type { Database, Queries } from '@/db/database';
import { insertMany } from '@/db/insert-many';
import { repeatWindows } from '@/db/schema/devices';
import { hashToken } from '@/domain/access/secrets/tokens';

/** An event that has passed its trigger's rule. */
export interface Candidate {
  organizationId: string;
  processId: string;
  windowMs: number;
  key: string;
  eventId: string;
  /** By the event's own time, so that a backlog gives the runs that it would have given live. */
  atMs: number;
}

type Window = Pick<Candidate, 'eventId' | 'atMs'>;
type Claim = Candidate & { opened: PromiseWithResolvers<boolean> };

const REMEMBERED_CHARACTERS = 20_000_000;
const CLAIMS_PER_COMMIT = 5_000;
// How late an event may be delivered again and still be known for a repeat.
const KEPT_AFTER_CLOSING_MS = 24 * 60 * 60 * 1_000;

function covers(window: Window, { atMs, windowMs }: Candidate): boolean {
  return Math.abs(atMs - window.atMs) < windowMs;
}

async function readWindows(
  tx: Queries,
  processId: string,
  claims: Candidate[],
): Promise<Map<string, Window[]>> {
  const earliest = new Date(Math.min(...claims.map(({ atMs, windowMs }) => atMs - windowMs)));
  const latest = new Date(Math.max(...claims.map(({ atMs, windowMs }) => atMs + windowMs)));
  const rows = await tx
    .select()
    .from(repeatWindows)
    .where(
      and(
        eq(repeatWindows.processId, processId),
        sql`${repeatWindows.key} = any(${sql.param([...new Set(claims.map(({ key }) => key))])}::text[])`,
        between(repeatWindows.openedAt, earliest, latest),
      ),
    );
  const windows = new Map(claims.map(({ key }) => [key, [] as Window[]]));
  for (const { key, opener, openedAt } of rows)
    windows.get(key)?.push({ eventId: opener, atMs: openedAt.getTime() });
  return windows;
}

/** Gives the window that each candidate falls in, after opening one for each that falls in none. */
async function placeInWindows(tx: Queries, processId: string, candidates: Candidate[]): Promise<Window[]> {
  // Workers take turns. The commit need not wait for the disk, as that of the run follows it.
  await tx.execute(
    sql`select pg_advisory_xact_lock(hashtextextended(${processId}, 0)), set_config('synchronous_commit', 'off', true)`,
  );
  const hashed = candidates.map((each) => ({
    ...each,
    key: hashToken(each.key),
    eventId: hashToken(each.eventId),
  }));
  const windows = await readWindows(tx, processId, hashed);
  const openers: Candidate[] = [];
  const placed = hashed.map((candidate) => {
    const ofKey = windows.get(candidate.key) ?? [];
    const window = ofKey.findLast((each) => covers(each, candidate));
    if (window) return window;
    ofKey.push(candidate);
    openers.push(candidate);
    return candidate;
  });
  const rows = openers.map(({ organizationId, key, eventId, atMs, windowMs }) => ({
    organizationId,
    processId,
    key,
    opener: eventId,
    openedAt: new Date(atMs),
    forgetAt: new Date(Date.now() + windowMs + KEPT_AFTER_CLOSING_MS),
  }));
  if (rows.length > 0) await tx.execute(insertMany(repeatWindows, rows));
  return placed;
}

/**
 * Tells first events from repeats. A repeat is nearly always known from memory, so the database's work grows with
 * runs and not with reads.
 */
export class RepeatWindows {
  /** The latest window of each process and key, with the hash of its opener's id. */
  private readonly latest = new LRUCache<string, Window>({
    maxSize: REMEMBERED_CHARACTERS,
    sizeCalculation: ({ eventId }, key) => key.length + eventId.length,
  });
  private readonly queues = new Map<string, Claim[]>();

  constructor(private readonly db: Database) {}

  isKnownRepeat(candidate: Candidate): boolean {
    const window = this.latest.get(`${candidate.processId} ${candidate.key}`);
    return (
      window !== undefined && covers(window, candidate) && window.eventId !== hashToken(candidate.eventId)
    );
  }

  /** Whether it opens a window. It does so again if it is delivered again, as its run may not have been committed. */
  opens(candidate: Candidate): Promise<boolean> {
    const claim = { ...candidate, opened: Promise.withResolvers<boolean>() };
    const queue = this.queues.get(candidate.processId);
    if (queue) queue.push(claim);
    else void this.drain(candidate, [claim]);
    return claim.opened.promise;
  }

  private async drain({ organizationId, processId }: Candidate, queue: Claim[]): Promise<void> {
    this.queues.set(processId, queue);
    // The rest of the batch of events that is being read joins the first commit.
    await Promise.resolve();
    while (queue.length > 0) {
      const claims = queue.splice(0, CLAIMS_PER_COMMIT).filter((claim) => {
        const isRepeat = this.isKnownRepeat(claim);
        if (isRepeat) claim.opened.resolve(false);
        return !isRepeat;
      });
      if (claims.length > 0) await this.settle(organizationId, processId, claims);
    }
    this.queues.delete(processId);
  }

  private async settle(organizationId: string, processId: string, claims: Claim[]): Promise<void> {
    try {
      const windows = await this.db.tenant(organizationId, (tx) => placeInWindows(tx, processId, claims));
      for (const [index, claim] of claims.entries()) {
        const { eventId, atMs } = windows[index] as Window;
        this.latest.set(`${processId} ${claim.key}`, { eventId, atMs });
        claim.opened.resolve(eventId === hashToken(claim.eventId));
      }
    } catch (error) {
      for (const { opened } of claims) opened.reject(error);
    }
  }
}
