import { setTimeout as pause } from 'node:timers/promises';
import { seconds } from '@/device-bridge/core/wording';
import { messageOf } from '@/model/errors';
import type { Reader } from './actions';
import { fetchStatus } from './inventory';

const MISSES_ALLOWED = 3;

/** Asks for the status until `ended` aborts, since a quiet stream and a dead reader sound the same. */
export async function watch({ api, feed, end }: Reader, periodMs: number, ended: AbortSignal): Promise<void> {
  const limitMs = periodMs * MISSES_ALLOWED;
  let lastFault = '';
  const alarm = setTimeout(
    () => end(new Error(`The reader has given no status for ${seconds(limitMs)}. ${lastFault}`.trim())),
    limitMs,
  );
  ended.addEventListener('abort', () => clearTimeout(alarm));
  while (!ended.aborted) {
    try {
      feed.noteStatus((await fetchStatus(api, ended)) === 'STARTED');
      lastFault = '';
      alarm.refresh();
    } catch (error) {
      lastFault = messageOf(error);
    }
    await pause(periodMs, undefined, { signal: ended }).catch(() => {});
  }
}
