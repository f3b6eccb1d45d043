import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** A loopback server for `http` nodes to call. It records each call, and answers `{ ok: true }` unless `respond` does otherwise. */
export async function startTarget(respond = (_call, response) => sendJson(response, { ok: true })) {
  const calls = [];
  const server = createServer(async (request, response) => {
    const body = (await buffer(request).catch(() => '')).toString();
    const call = { method: request.method, url: request.url, headers: request.headers, body };
    calls.push(call);
    respond(call, response, calls);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  return {
    port,
    url: `http://127.0.0.1:${port}`,
    calls,
    urls: () => calls.map(({ url }) => url),
    async [Symbol.asyncDispose]() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}

export function sendJson(response, body, status = 200) {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}
