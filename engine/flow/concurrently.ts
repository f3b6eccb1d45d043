import type { Cancellation } from './cancellation';
import { combineEndings } from './endings';
import type { Ending } from './host';
import type { Position } from './position';

interface Work {
  concurrency: number;
  /** The index of the next part, or undefined when there are no more. */
  take(): number | undefined;
  run(index: number, slot: { cancellation: Cancellation; spentMs: number }): Promise<Ending>;
}

/**
 * Runs numbered parts, so many at a time. A failure cancels the others.
 *
 * A slot stops only at a part that does not end well, and not at the cancellation itself. After a restart
 * that leads it into each part that had begun, so that the `finally` bodies there still run.
 */
export function runConcurrently(position: Position, work: Work): Promise<Ending> {
  return position.cancellation.within(async (cancellation) => {
    async function runSlot(): Promise<{ index: number; ending: Ending }> {
      let { spentMs } = position;
      for (let index = work.take(); index !== undefined; index = work.take()) {
        const ending = await work.run(index, { cancellation, spentMs });
        if (ending.state === 'failed') cancellation.cancel();
        if (ending.state !== 'done') return { index, ending };
        spentMs = ending.spentMs;
      }
      return { index: 0, ending: { state: 'done', spentMs } };
    }

    const slots = await Promise.all(Array.from({ length: work.concurrency }, runSlot));
    const endings = slots.sort((a, b) => a.index - b.index).map(({ ending }) => ending);
    return combineEndings(endings, position.spentMs);
  });
}
