import { setTimeout } from 'node:timers/promises';
import { isOutage } from '@/db/errors';

const OUTAGE_TIMEOUT_MS = 60_000;
const PAUSE_MS = 500;

/** Repeats what is safe to repeat while the database is away: for a minute, and then for as long as it `mayGoOn`. */
export async function throughOutage<Result>(
  query: () => Promise<Result>,
  mayGoOn: () => boolean = () => false,
): Promise<Result> {
  const giveUpAt = Date.now() + OUTAGE_TIMEOUT_MS;
  for (;;) {
    try {
      return await query();
    } catch (error) {
      if (!isOutage(error) || (Date.now() > giveUpAt && !mayGoOn())) throw error;
      await setTimeout(PAUSE_MS);
    }
  }
}
