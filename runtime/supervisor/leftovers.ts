import { setTimeout } from 'node:timers/promises';
import { isAlive, type ProcessIdentity } from '../machine/process-identity.mjs';
import { say } from '../machine/progress.mjs';

const TIMEOUT_MS = 3_000;
const POLL_MS = 50;

async function end(part: ProcessIdentity): Promise<void> {
  for (const signal of ['SIGINT', 'SIGKILL']) {
    try {
      if (isAlive(part)) process.kill(part.pid, signal);
    } catch {
      // It ended by itself just now.
    }
    for (let waited = 0; isAlive(part) && waited < TIMEOUT_MS; waited += POLL_MS) await setTimeout(POLL_MS);
  }
}

/** Ends the parts that a killed Millrace left running. A process that merely has one's old id is left alone. */
export async function endLeftovers(parts: ProcessIdentity[]): Promise<void> {
  const alive = parts.filter(isAlive);
  if (alive.length > 0) say('Stopping what the last Millrace in this folder left running…');
  await Promise.all(alive.map(end));
}
