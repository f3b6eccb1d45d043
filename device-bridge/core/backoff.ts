import { setTimeout } from 'node:timers/promises';

const FIRST_PAUSE_MS = 250;

/** A connection that ends sooner counts as a failure, like one that is refused. */
export const STEADY_AFTER_MS = 10_000;

/**
 * Waits twice as long for each failure, up to a limit, or until the signal aborts. The pauses vary, so that all
 * that lost a network together do not come back together.
 */
export function backOff(failures: number, maxMs: number, signal: AbortSignal): Promise<void> {
  const pause = Math.min(FIRST_PAUSE_MS * 2 ** failures, maxMs) * (1 - Math.random() / 4);
  return setTimeout(pause, undefined, { signal }).catch(() => {});
}
