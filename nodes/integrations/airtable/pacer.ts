import { LRUCache } from 'lru-cache';
import { unlessAborted } from '@/lib/abort';
import type { Singletons } from '@/lib/singletons';
import { queued } from '@/lib/work-clock';

const REQUESTS_A_WINDOW = 5;
// A little over Airtable's second, since requests do not all take as long to arrive.
const WINDOW_MS = 1_100;

/** Keeps the requests to one base within Airtable's rate. */
export class Pacer {
  private sentAt: number[] = [];
  private pausedUntil = 0;

  async acquire(signal: AbortSignal): Promise<void> {
    for (let wait = this.msUntilFree(); wait > 0; wait = this.msUntilFree()) {
      const { promise, resolve } = Promise.withResolvers<void>();
      const timer = setTimeout(resolve, wait);
      await queued(signal, unlessAborted(promise, signal)).finally(() => clearTimeout(timer));
    }
    this.sentAt = [...this.sentAt, performance.now()].slice(-REQUESTS_A_WINDOW);
  }

  /** No request goes out for this long, whichever step it is for. */
  pauseFor(ms: number): void {
    this.pausedUntil = Math.max(this.pausedUntil, performance.now() + ms);
  }

  private msUntilFree(): number {
    const oldest = this.sentAt.at(-REQUESTS_A_WINDOW) ?? Number.NEGATIVE_INFINITY;
    return Math.max(this.pausedUntil, oldest + WINDOW_MS) - performance.now();
  }
}

function pacers(): LRUCache<string, Pacer> {
  return new LRUCache({ max: 10_000, memoMethod: () => new Pacer() });
}

/** By connection too, or one organization could use up another's quota by naming its base. */
export function pacerOf(singletons: Singletons, connectionId: string, base: string): Pacer {
  return singletons.get(pacers).memo(`${connectionId} ${base}`);
}
