import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** The first message is its length, the protocol's version, and pairs of names and values. */
function withoutRole(startup: Buffer): Buffer {
  const changed = Buffer.from(startup.toString('latin1').replace(/\0role\0\w+/, ''), 'latin1');
  changed.writeInt32BE(changed.length);
  return changed;
}

/** A loopback proxy before the PostgreSQL at `target`, which can fall silent, or drop the role as some poolers do. */
export async function startPostgresProxy(target: string, { dropsRole = false } = {}) {
  const url = new URL(target);
  const upstream = { host: url.hostname, port: Number(url.port) };
  let flowing = Promise.resolve();
  let onChunk = (_chunk: Buffer) => {};
  const server = createServer((client) => {
    const postgres = connect(upstream);
    let isFirst = true;
    client.on('data', (chunk) => {
      const sent = isFirst && dropsRole ? withoutRole(chunk) : chunk;
      isFirst = false;
      onChunk(chunk);
      void flowing.then(() => postgres.write(sent));
    });
    postgres.on('error', () => client.destroy()).pipe(client);
    client.on('error', () => {}).on('close', () => postgres.destroy());
  }).unref();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.port = String(server.address().port);
  return {
    url: url.href,
    /** From now, or from the first message that holds `from`, until the result is disposed of. */
    pause(from = '') {
      const { promise, resolve } = Promise.withResolvers<void>();
      onChunk = (chunk) => {
        if (chunk.includes(from)) flowing = promise;
      };
      return { [Symbol.dispose]: resolve };
    },
    [Symbol.dispose]: () => void server.close(),
  };
}
