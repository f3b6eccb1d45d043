import { setTimeout } from 'node:timers/promises';
import type { Logger } from 'pino';
import { messageOf } from '@/model/errors';

export interface PeriodicJob {
  /** Completes "Could not …". */
  name: string;
  pauseMs: number;
  run(): Promise<void>;
}

/** Does a periodic job again and again until `signal` aborts. A fault that lasts is logged once. */
export async function repeat(
  { name, pauseMs, run }: PeriodicJob,
  log: Logger,
  signal: AbortSignal,
): Promise<void> {
  let lastFault: string | undefined;
  while (!signal.aborted) {
    try {
      await run();
      lastFault = undefined;
    } catch (error) {
      if (messageOf(error) !== lastFault) log.warn({ err: error }, `Could not ${name}; trying again.`);
      lastFault = messageOf(error);
    }
    await setTimeout(pauseMs, undefined, { signal }).catch(() => {});
  }
}
