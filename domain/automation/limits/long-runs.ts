import { setImmediate, setTimeout } from 'node:timers/promises';
import { FairQueue, type Release } from '@/lib/fair-queue';
import type { Throttle } from './throttle';

const LONG_AFTER_SLICES = 5;
// Collecting a run's garbage and storing its steps block too, and cannot be sliced. With less, others' p95 triples.
const REST_MS = 40;

export interface Pacing extends Disposable {
  betweenSlices(): Promise<void>;
}

/**
 * A run with no effects never waits, so a long one takes all the processor time that it can, and many at once would
 * take all the memory. Past its first slices of work it needs a slot, and rests while others are calling.
 */
export class LongRuns {
  private readonly queue = new FairQueue({ shared: 2, reserved: 2 });

  constructor(private readonly throttle: Throttle) {}

  pace(organizationId: string): Pacing {
    let slices = 0;
    let release: Release | undefined;
    return {
      betweenSlices: async () => {
        slices += 1;
        if (slices === LONG_AFTER_SLICES) release = await this.queue.take(organizationId);
        await (release && this.throttle.hasQuietNeighbour(organizationId)
          ? setTimeout(REST_MS)
          : setImmediate());
      },
      [Symbol.dispose]: () => release?.(),
    };
  }
}
