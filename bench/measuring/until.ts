import { setTimeout } from 'node:timers/promises';

const TIMEOUT_MS = 180_000;

/** A look that fails counts as "not yet", as when a server is still starting. */
export async function until(what: string, holds: () => unknown, pollMs = 200): Promise<void> {
  const giveUpAt = Date.now() + TIMEOUT_MS;
  let cause: unknown;
  const notYet = (error: unknown): void => {
    cause = error;
  };
  while (!(await Promise.try(holds).catch(notYet))) {
    if (Date.now() > giveUpAt) throw new Error(`Gave up waiting until ${what}.`, { cause });
    await setTimeout(pollMs);
  }
}
