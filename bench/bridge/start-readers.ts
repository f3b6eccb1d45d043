import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { deviceApi } from '@/testing/dock-door';
import { graph } from '@/testing/graph';
import { until } from '../measuring/until';
import type { Order } from './readers';

/** Adds simulated readers, which run in another process. Gives what has them carry out the order and report. */
export async function startReaders(org, order: Order, cleanUp: AsyncDisposableStack, siteId?: string) {
  const api = deviceApi(org);
  const readers = fork(join(import.meta.dirname, 'readers.ts'), [JSON.stringify(order)]);
  cleanUp.defer(() => void readers.kill());
  const [ports] = await once(readers, 'message');
  for (const port of ports) {
    const { id } = await api.createDevice({
      definition: 'llrp-reader',
      address: `127.0.0.1:${port}`,
      siteId,
    });
    await until('a reader is online', async () => (await api.status(id)).online);
  }
  return async () => {
    readers.send('go');
    return (await once(readers, 'message'))[0];
  };
}

/** An express process that answers each read by switching on the output with its antenna's number. */
export function lightOnRead() {
  const light = {
    device: '{{ deviceId }}',
    action: 'setgpio',
    parameters: { pin: '{{ antenna }}', state: true },
  };
  const nodes = { read: ['trigger.device', { event: 'tagread' }], light: ['device.action', light] };
  return graph(nodes, ['read > light'], { mode: 'express' });
}
