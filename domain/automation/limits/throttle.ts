import { FairQueue, type Release } from '@/lib/fair-queue';
import { Overloaded } from './overloaded';

// Work that takes longer is waiting for something, and is in nobody's way.
const MAX_SLOT_MS = 100;
const QUEUE_TIMEOUT_MS = 10_000;
const RETRY_AFTER_SECONDS = 2;
// A caller floods if it keeps wanting more than its slots for this long, so a burst passes freely.
const BURST_MS = 1_000;
const QUIET_CALL_COUNTS_MS = 5_000;

interface Demand {
  organizationId: string;
  /** The first and the last call of the latest spell in which calls found its slots taken. */
  firstOverAt: number;
  lastOverAt: number;
}

function isFlooding({ firstOverAt, lastOverAt }: Demand): boolean {
  return lastOverAt - firstOverAt >= BURST_MS && performance.now() - lastOverAt <= BURST_MS;
}

/** Caps the calls at once of an organization that floods, but only while a quiet one is calling too. */
export class Throttle {
  private readonly demands = new Map<string, Demand>();
  /** When each organization last called without flooding. */
  private readonly quietCalls = new Map<string, number>();
  private readonly queue: FairQueue = new FairQueue({
    each: (key) => (this.isCapped(key) ? this.slots : Number.POSITIVE_INFINITY),
  });

  constructor(private readonly slots: number) {}

  /** `key` says whose slots the call uses. Any but the organization's id must be that organization's alone. */
  async enter(organizationId: string, key: string = organizationId): Promise<Release> {
    const now = performance.now();
    const demand = this.demands.get(key) ?? { organizationId, firstOverAt: now, lastOverAt: now };
    this.demands.set(key, demand);
    if (this.queue.usedBy(key) >= this.slots) {
      if (now - demand.lastOverAt > BURST_MS) demand.firstOverAt = now;
      demand.lastOverAt = now;
    }
    if (!isFlooding(demand)) this.quietCalls.set(organizationId, now);

    const release = this.queue.tryTake(key) ?? (await this.waitForSlot(key));
    const timer = setTimeout(release, MAX_SLOT_MS);
    return () => {
      clearTimeout(timer);
      release();
    };
  }

  hasQuietNeighbour(organizationId: string): boolean {
    const since = performance.now() - QUIET_CALL_COUNTS_MS;
    for (const [id, at] of this.quietCalls) {
      if (at < since) this.quietCalls.delete(id);
      else if (id !== organizationId) return true;
    }
    return false;
  }

  private isCapped(key: string): boolean {
    const demand = this.demands.get(key);
    return demand !== undefined && isFlooding(demand) && this.hasQuietNeighbour(demand.organizationId);
  }

  private waitForSlot(key: string): Promise<Release> {
    return this.queue.take(key, AbortSignal.timeout(QUEUE_TIMEOUT_MS)).catch(() => {
      const cause = 'Your organization is calling faster than its share of this server allows';
      throw new Overloaded('own quota', cause, RETRY_AFTER_SECONDS);
    });
  }
}
