import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import ipaddr from 'ipaddr.js';
import type { Dialer, Endpoint, GuardedProxy } from '@/model/network';

// SOCKS 5 (RFC 1928), with no password and only its CONNECT command. It carries HTTP, TLS and WebSockets alike.

const VERSION = 5;
const CONNECT = 1;
const NAME = 3;
const ADDRESS_BYTES: Record<number, number> = { 1: 4, 4: 16 };
const [GRANTED, REFUSED] = [0, 2];
const MAX_CONNECTIONS = 256;

function answer(status: number): Uint8Array {
  return Uint8Array.of(VERSION, status, 0, 1, 0, 0, 0, 0, 0, 0);
}

async function take(socket: Socket, count: number, signal: AbortSignal): Promise<Buffer> {
  for (;;) {
    const bytes: Buffer | null = socket.read(count);
    if (bytes?.length === count) return bytes;
    if (bytes || socket.readableEnded) throw new Error('The client hung up.');
    await once(socket, 'readable', { signal });
  }
}

async function readRequest(client: Socket, signal: AbortSignal): Promise<Endpoint> {
  const next = (count: number): Promise<Buffer> => take(client, count, signal);
  const [version, methods = 0] = await next(2);
  if (version !== VERSION) throw new Error('This is not SOCKS 5.');
  await next(methods);
  client.write(Uint8Array.of(VERSION, 0));

  const [, command, , kind = 0] = await next(4);
  const length = kind === NAME ? (await next(1))[0] : ADDRESS_BYTES[kind];
  if (command !== CONNECT || !length) throw new Error('This is no request to connect.');
  const address = await next(length);
  const host =
    kind === NAME
      ? address.toString().replace(/^\[|\]$/g, '')
      : ipaddr.fromByteArray([...address]).toString();
  return { host, port: (await next(2)).readUInt16BE() };
}

export async function openProxy(
  dial: Dialer['dial'],
  onFailure: (endpoint: Endpoint, error: unknown) => void,
): Promise<GuardedProxy> {
  const clients = new Set<Socket>();

  async function serve(client: Socket, signal: AbortSignal): Promise<void> {
    const endpoint = await readRequest(client, signal);
    try {
      const remote = await dial(endpoint, signal);
      remote.on('error', () => client.destroy());
      if (signal.aborted) remote.destroy();
      client.on('close', () => remote.destroy()).write(answer(GRANTED));
      client.pipe(remote).pipe(client);
    } catch (error) {
      if (!signal.aborted) onFailure(endpoint, error);
      client.end(answer(REFUSED));
    }
  }

  const server = createServer({ noDelay: true }, (client) => {
    const gone = new AbortController();
    clients.add(client);
    client.on('error', () => client.destroy());
    client.on('close', () => {
      clients.delete(client);
      gone.abort();
    });
    serve(client, gone.signal).catch(() => client.destroy());
  });
  server.maxConnections = MAX_CONNECTIONS;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `socks5://127.0.0.1:${(server.address() as AddressInfo).port}`,
    [Symbol.dispose]() {
      server.close();
      for (const client of clients) client.destroy();
    },
  };
}
