import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isAlive } from '@/cli/bootstrap/process-identity.mjs';
import { persistently } from './persistently';

/**
 * Sends SIGKILL to a part of the installation in `data`, as soon as it has been started again after its last death.
 * The part is known by its id together with when it started, so no other process can be taken for it.
 */
export function killPart(data: string, part: string): Promise<void> {
  return persistently(async () => {
    const identity = JSON.parse(readFileSync(join(data, 'running.json'), 'utf8')).parts[part];
    if (!isAlive(identity)) throw new Error(`${part} was not started again.`);
    process.kill(identity.pid, 'SIGKILL');
  });
}
