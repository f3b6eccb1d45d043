import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** For a handler to throw, or to return. A body of bytes is sent as it is, and any other as JSON. */
export class Answer {
  constructor(
    readonly status: number,
    readonly body = undefined,
    readonly headers = {},
  ) {}
}

/**
 * A loopback server for a fake service. A route is `'METHOD /path/:parameter'`, and its handler gets the call.
 * Set `switches.before` to a function of the call, to hold calls up or to throw an `Answer`, and `switches.after` to
 * one that says true when the answer to a call is to be lost on the way.
 */
export async function startFakeApi(routes, switches) {
  const calls = [];
  const patterns = Object.entries(routes).map(([route, handle]) => ({
    pattern: new RegExp(`^${route.replace(/[$.]/g, '\\$&').replace(/:(\w+)/g, '(?<$1>[^/]+)')}$`),
    handle,
  }));

  async function answer(call) {
    await switches.before?.(call);
    const route = patterns.find(({ pattern }) => pattern.test(call.line));
    if (!route) throw new Answer(501, { error: { message: `The fake has no ${call.line}.` } });
    const groups = Object.entries(route.pattern.exec(call.line).groups ?? {});
    const result = await route.handle({
      ...call,
      ...Object.fromEntries(groups.map(([name, text]) => [name, decodeURIComponent(text)])),
    });
    return result instanceof Answer ? result : new Answer(200, result);
  }

  const server = createServer(async (request, response) => {
    const { pathname, searchParams: query } = new URL(request.url, 'http://fake');
    const body = await buffer(request).catch(() => Buffer.alloc(0));
    const call = {
      line: `${request.method} ${pathname}`,
      query,
      headers: request.headers,
      body,
      json: () => JSON.parse(body.toString()),
    };
    calls.push(call);
    const reply = await answer(call).catch((error) =>
      error instanceof Answer ? error : new Answer(500, { error: { message: error.stack } }),
    );
    if (switches.after?.(call)) return response.destroy();
    const isJson = reply.body !== undefined && !Buffer.isBuffer(reply.body);
    response.writeHead(reply.status, {
      ...(isJson && { 'content-type': 'application/json' }),
      ...reply.headers,
    });
    response.end(isJson ? JSON.stringify(reply.body) : reply.body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    calls,
    switches,
    async [Symbol.asyncDispose]() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
