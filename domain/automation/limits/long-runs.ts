import { setTimeout } from 'node:timers/promises';
import type { Host } from '@/engine/flow/host';
import type { RunContext } from '@/engine/steps/run-context';
import { FairQueue } from '@/lib/fair-queue';
import type { Pacer } from './pacer';

const LONG_AFTER_STEPS = 1_000;
// About a millisecond's work, and a rest in which a quiet organization's call can be answered.
const STEPS_BETWEEN_RESTS = 50;
const REST_MS = 8;

/**
 * A run with no effects never waits, so a long one takes all the processor time that it can, and many at once would
 * take all the memory. Past its first steps it goes on only in its turn, and rests while others are calling.
 */
export class LongRuns {
  private readonly queue = new FairQueue({ shared: 2, reserved: 2 });

  constructor(private readonly pacer: Pacer) {}

  pace({ facts: { organizationId }, process }: RunContext, local: Host): Host & Disposable {
    const ended = Promise.withResolvers<void>();
    let steps = 0;
    let delay: Promise<void> | undefined;

    const takeTurn = (begin: () => void): Promise<void> =>
      this.queue.during(organizationId, undefined, () => {
        begin();
        return ended.promise;
      });
    const runStep: Host['runStep'] = (...args) => {
      steps += 1;
      if (steps === LONG_AFTER_STEPS) delay = new Promise(takeTurn);
      else if (delay && steps % STEPS_BETWEEN_RESTS === 0 && this.pacer.keepsRoomFrom(organizationId))
        delay = delay.then(() => setTimeout(REST_MS));
      return delay ? delay.then(() => local.runStep(...args)) : local.runStep(...args);
    };
    return { ...local, ...(process.mode === 'pure' && { runStep }), [Symbol.dispose]: ended.resolve };
  }
}
