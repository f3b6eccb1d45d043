import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { guardedDialer } from './dialer';
import { readAllowances } from './policy';

const never = new AbortController().signal;
const allowing = (hosts) => guardedDialer({ allowed: readAllowances(hosts), reserved: [], ownAddresses: [] });

async function greeter() {
  const server = createServer((socket) => socket.end('hello'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { server, endpoint: { host: 'localhost', port: server.address().port } };
}

test('an allowed host is dialled, and resolves to its address', async () => {
  const { endpoint } = await greeter();
  const socket = await allowing('127.0.0.1').dial(endpoint, never);
  expect((await socket.toArray()).join('')).toBe('hello');
  expect(await allowing('127.0.0.1').resolve(endpoint)).toBe('127.0.0.1');
});

test('a private host that is not allowed is neither dialled nor resolved', async () => {
  const { endpoint } = await greeter();
  await expect(allowing('').dial(endpoint, never)).rejects.toMatchObject({ code: 'BLOCKED' });
  await expect(allowing('').resolve(endpoint)).rejects.toMatchObject({ code: 'BLOCKED' });
});

test('a server that has stopped is named, and worth another try', async () => {
  const { server, endpoint } = await greeter();
  await once(server.close(), 'close');
  await expect(allowing('127.0.0.1').dial(endpoint, never)).rejects.toMatchObject({
    message: `Could not reach localhost:${endpoint.port}: it refused the connection.`,
    options: { retryable: true },
  });
});
