import { once } from 'node:events';
import { createServer } from 'node:http';

/** The other system in the `call` workload. */
export async function startEcho() {
  const server = createServer({ keepAliveTimeout: 600_000 }, (request, response) => {
    const chunks: Buffer[] = [];
    request.on('data', (chunk) => chunks.push(chunk));
    request.on('end', () => {
      echo.calls += 1;
      response.setHeader('content-type', 'application/json').end(Buffer.concat(chunks));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const echo = {
    url: `http://127.0.0.1:${server.address().port}/`,
    calls: 0,
    [Symbol.dispose]: () => void server.close().closeAllConnections(),
  };
  return echo;
}
