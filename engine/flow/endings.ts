import type { Ending } from './host';

/**
 * How a group of concurrent parts ended. Of several failures it reports the first in the order given, not
 * in time, so that a restarted run comes to the same one.
 */
export function combineEndings(endings: Ending[], spentBefore: number): Ending {
  const spentMs = endings.reduce((most, ending) => Math.max(most, ending.spentMs), spentBefore);
  const decisive =
    endings.find((ending) => ending.state === 'failed' && ending.fatal) ??
    endings.find((ending) => ending.state === 'failed') ??
    endings.find((ending) => ending.state === 'cancelled');
  return decisive ? { ...decisive, spentMs } : { state: 'done', spentMs };
}
