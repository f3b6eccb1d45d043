import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

export interface Flood {
  webhookUrl: string;
  key: string;
  connections: number;
  bodyBytes?: number;
}

/** How many calls ended in each way. */
export type Tally = Record<string, number>;

/** Calls a webhook without pause on every connection, until the function that it gives is called. */
export async function startFlood(flood: Flood): Promise<() => Promise<Tally>> {
  const caller = fork(join(import.meta.dirname, 'caller.ts'), [JSON.stringify(flood)]);
  await once(caller, 'message');
  return async () => {
    caller.send('stop');
    const [tally] = await once(caller, 'message');
    caller.disconnect();
    return tally;
  };
}
