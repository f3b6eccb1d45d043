import type { Json, JsonObject } from '@/model/json';
import { LIMITS } from '@/model/limits';
import type { OutboundRequest } from '@/model/network';
import { defineRunner, type RunnerContext } from '@/model/node-runner';
import { openConnection } from '../connections/open';
import { withinTime } from '../time-limit';
import { HTTP_CONNECTIONS } from './connections';
import { authenticated } from './credentials';
import { type HttpConfig, httpNode } from './http';
import { fetchPages } from './paging';
import { followRedirects } from './redirects';
import { type Reply, readData, readText, unexpectedStatus } from './reply';
import { asFile, isBinary } from './reply-file';
import { buildRequest } from './request';

/** Sends with the node's credentials, follows redirects, and fails on a status that it does not expect. */
async function senderFor({
  config,
  services,
  now,
}: RunnerContext<HttpConfig>): Promise<(request: OutboundRequest) => Promise<Reply>> {
  const expected = config.expectedStatusCodes ?? [];
  const connection =
    config.connection && (await openConnection(services, config.connection, HTTP_CONNECTIONS));
  return async (request) => {
    const { method, url } = request;
    const call = `${method} ${url.origin}${url.pathname}`;
    const network = connection ? authenticated(services.network, connection, url) : services.network;
    const reply = await withinTime(
      { subject: call, limitMs: LIMITS.httpRequestSeconds * 1000 },
      request.signal,
      (signal) => followRedirects(network, { ...request, signal }, expected),
    );
    const { status } = reply;
    if (expected.length > 0 ? expected.includes(status) : status >= 200 && status < 300) return reply;
    throw unexpectedStatus(call, reply, now(), reply.url.href !== url.href);
  };
}

function outputOf({ status, statusText, headers }: Reply, data: Json): JsonObject {
  return { status, statusText, headers, data };
}

export const httpRunner = defineRunner(httpNode, async (context) => {
  const { paging, replyAs } = context.config;
  const request = await buildRequest(context);
  const send = await senderFor(context);
  if (paging) {
    const { last, items, ...progress } = await fetchPages(request, paging, send, context.log);
    return { output: { ...outputOf(last, items), ...progress } };
  }
  const reply = await send(request);
  if (replyAs === 'text') return { output: outputOf(reply, readText(reply)) };
  if (replyAs === 'auto' && !isBinary(reply)) return { output: outputOf(reply, readData(reply)) };
  const file = await context.services.files.write(asFile(reply));
  return { output: outputOf(reply, file), files: [file] };
});
