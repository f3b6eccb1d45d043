import { OneAtATime } from './one-at-a-time';

/**
 * Runs `work` one at a time. Calls that come during a run share the next one, so each caller's promise settles
 * with a run that began after its call.
 */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  const queue = new OneAtATime();
  let next: Promise<void> | undefined;
  return () => {
    next ??= queue.run(() => {
      next = undefined;
      return work();
    });
    return next;
  };
}
