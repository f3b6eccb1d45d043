import { setTimeout } from 'node:timers/promises';
import { isOutage } from '@/db/errors';

const PATIENCE_MS = 60_000;
const PAUSE_MS = 500;

/** Repeats a write that is safe to repeat while the database is away, for up to a minute. */
export async function throughOutage<Result>(write: () => Promise<Result>): Promise<Result> {
  const giveUpAt = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await write();
    } catch (error) {
      if (!isOutage(error) || Date.now() > giveUpAt) throw error;
      await setTimeout(PAUSE_MS);
    }
  }
}
