import { setTimeout } from 'node:timers/promises';

/** How long a part may take to come back, and how long no run may end, before that is a fault. */
export const TIMEOUT_MS = 300_000;

const PAUSE_MS = 250;

export async function persistently<Result>(attempt: () => Promise<Result>): Promise<Result> {
  for (const giveUpAt = Date.now() + TIMEOUT_MS; ; await setTimeout(PAUSE_MS)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > giveUpAt) throw error;
    }
  }
}
