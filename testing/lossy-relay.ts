import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/**
 * A loopback relay before a server, until the test ends. The first time that a client sends what matches `at`, it loses
 * the `request` or the server's `answer` and hangs up, or passes the request on and keeps `silence`. Gives its port.
 */
export async function startLossyRelay(
  port: number,
  at: RegExp,
  loses: 'request' | 'answer' | 'silence' = 'answer',
  { ownPort = 0, onStrike = () => {} } = {},
) {
  let hasStruck = false;
  const relay = createServer((client) => {
    const server = connect({ host: '127.0.0.1', port });
    let isCut = false;
    client.on('data', (chunk) => {
      if (!hasStruck && at.test(chunk.toString('latin1'))) {
        hasStruck = isCut = true;
        onStrike();
      }
      if (isCut && loses === 'request') client.destroy();
      else server.write(chunk);
    });
    server.on('data', (chunk) => {
      if (!isCut) client.write(chunk);
      else if (loses === 'answer') client.destroy();
    });
    server.on('error', () => {}).on('close', () => client.end());
    client.on('error', () => {}).on('close', () => server.destroy());
  });
  await once(relay.listen(ownPort, '127.0.0.1'), 'listening');
  onTestFinished(() => void relay.close());
  return relay.address().port;
}
