import { setImmediate, setTimeout } from 'node:timers/promises';
import { FairQueue, type Release } from '@/lib/fair-queue';
import type { Throttle } from './throttle';

const LONG_AFTER_SLICES = 5;
// For each millisecond of work. Collecting a run's garbage blocks too, so with less, others' p95 triples.
const REST_MS = 40;
const MAX_LAST_REST_MS = 5_000;

export interface Pacing extends Disposable {
  betweenSlices(): Promise<void>;
}

/**
 * A run with no effects never waits, so a long one takes all the processor time that it can, and many at once would
 * take all the memory. Past its first slices of work it needs a slot, and rests while others are calling.
 * Its commit is one piece of work that cannot rest, so its slot rests afterwards.
 */
export class LongRuns {
  private readonly queue = new FairQueue({ shared: 2, reserved: 2 });

  constructor(private readonly throttle: Throttle) {}

  pace(organizationId: string): Pacing {
    let slices = 0;
    let release: Release | undefined;
    let resumedAt = 0;
    const mustRest = (): boolean => release !== undefined && this.throttle.hasQuietNeighbour(organizationId);
    return {
      betweenSlices: async () => {
        slices += 1;
        if (slices === LONG_AFTER_SLICES) release = await this.queue.take(organizationId);
        await (mustRest() ? setTimeout(REST_MS) : setImmediate());
        resumedAt = performance.now();
      },
      [Symbol.dispose]: () => {
        if (!mustRest()) return release?.();
        void setTimeout(Math.min((performance.now() - resumedAt) * REST_MS, MAX_LAST_REST_MS)).then(release);
      },
    };
  }
}
