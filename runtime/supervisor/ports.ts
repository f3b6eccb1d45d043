import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import type { Listening } from '@/lib/address';
import { explainListenFault } from '../listening';

async function tryListening({ host, port }: Listening): Promise<number> {
  const server = createServer();
  await once(server.listen(port, host), 'listening');
  const taken = (server.address() as AddressInfo).port;
  await once(server.close(), 'close');
  return taken;
}

// Below the range from which systems number outgoing connections, so that a port is still free when its
// part restarts.
const PRIVATE_PORTS = [20_000, 32_000] as const;

/** Gives no port twice, since the part that one is for may not be listening yet. */
export class PortPicker {
  private readonly given = new Set<number>();

  async free(): Promise<number> {
    for (;;) {
      const port = randomInt(...PRIVATE_PORTS);
      if (this.given.has(port) || !(await tryListening({ host: '127.0.0.1', port }).catch(() => 0))) continue;
      this.given.add(port);
      return port;
    }
  }

  /** Finds out at once, and not after everything else has started, that a wanted port is taken. 0 picks a free one. */
  async claim({ host, port: wanted }: Listening): Promise<number> {
    const listening = { host, port: wanted || (await this.free()) };
    this.given.add(listening.port);
    return tryListening(listening).catch((error: unknown) =>
      Promise.reject(explainListenFault(error, listening)),
    );
  }
}

export function isListening(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
