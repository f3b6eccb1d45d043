import { setTimeout } from 'node:timers/promises';
import type { Host } from '@/engine/flow/host';
import type { RunContext } from '@/engine/steps/run-context';
import { FairQueue, type Release } from '@/lib/fair-queue';
import type { Throttle } from './throttle';

const LONG_AFTER_STEPS = 1_000;
// About a millisecond's work, and a rest in which a quiet organization's call can be answered.
const STEPS_BETWEEN_RESTS = 50;
const REST_MS = 8;

/**
 * A run with no effects never waits, so a long one takes all the processor time that it can, and many at once would
 * take all the memory. Past its first steps it needs a slot, and rests while others are calling.
 */
export class LongRuns {
  private readonly queue = new FairQueue({ shared: 2, reserved: 2 });

  constructor(private readonly throttle: Throttle) {}

  cap({ facts: { organizationId }, process }: RunContext, local: Host): Host & Disposable {
    let steps = 0;
    let slot: Promise<Release> | undefined;
    let delay: Promise<unknown> | undefined;

    const runStep: Host['runStep'] = (...args) => {
      steps += 1;
      if (steps === LONG_AFTER_STEPS) delay = slot = this.queue.take(organizationId);
      else if (delay && steps % STEPS_BETWEEN_RESTS === 0 && this.throttle.hasQuietNeighbour(organizationId))
        delay = delay.then(() => setTimeout(REST_MS));
      return delay ? delay.then(() => local.runStep(...args)) : local.runStep(...args);
    };
    return {
      ...local,
      ...(process.mode === 'pure' && { runStep }),
      [Symbol.dispose]: () => void slot?.then((release) => release()),
    };
  }
}
