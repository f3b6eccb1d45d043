import { inDeclaredCharset } from '@/formats/charset';
import type { Json, JsonObject } from '@/lib/json';
import { LIMITS } from '@/model/limits';
import type { OutboundRequest } from '@/model/network';
import type { RunnerResult, SendContext } from '@/model/node-runner';
import { openConnection } from '@/nodes/kit/connections/open';
import { defineSender } from '@/nodes/kit/sender';
import { withinTime } from '@/nodes/kit/time-limit';
import { HTTP_CONNECTIONS } from './connections';
import { keepingCookies } from './cookies';
import { authenticated } from './credentials';
import { type HttpConfig, httpNode } from './http';
import { fetchPages } from './paging';
import { followRedirects } from './redirects';
import { type Reply, readData, readFailure, readText, unexpectedStatus } from './reply';
import { asFile, isBinary } from './reply-file';
import { buildRequest, recordedRequest, toOutbound } from './request';
import { type ExpectedStatuses, isExpected, isSuccess } from './statuses';

type Send = (request: OutboundRequest, expected: ExpectedStatuses) => Promise<Reply>;

/** Sends with the node's credentials and the step's cookies, follows redirects, and fails on an unexpected status. */
async function senderFor({ config, services, now }: SendContext<HttpConfig>): Promise<Send> {
  const connection =
    config.connection && (await openConnection(services, config.connection, HTTP_CONNECTIONS));
  const session = keepingCookies(services.network);
  return async (request, expected) => {
    const { method, url, headers, body: given } = request;
    const body = typeof given === 'string' ? inDeclaredCharset(given, headers['content-type']) : given;
    const call = `${method} ${url.origin}${url.pathname}`;
    const network = connection ? authenticated({ ...services, network: session }, connection, url) : session;
    const received = await withinTime(
      { subject: call, limitMs: LIMITS.httpRequestSeconds * 1000 },
      request.signal,
      (signal) =>
        followRedirects(network, { ...request, body, signal }, Array.isArray(expected) ? expected : []),
    );
    const reply = { ...received, encoding: config.encoding };
    if (isExpected(reply.status, expected)) return reply;
    throw unexpectedStatus(call, reply, now(), reply.url.href !== url.href);
  };
}

function outputOf({ status, statusText, headers }: Reply, data: Json): JsonObject {
  return { status, statusText, headers, data };
}

async function resultOf(reply: Reply, { config, services }: SendContext<HttpConfig>): Promise<RunnerResult> {
  const { replyAs } = config;
  if (replyAs === 'file' || (replyAs === 'auto' && isBinary(reply))) {
    const file = await services.files.write(asFile(reply));
    return { output: outputOf(reply, file), files: [file] };
  }
  const read = replyAs === 'text' ? readText : readData;
  return { output: outputOf(reply, isSuccess(reply.status) ? read(reply) : readFailure(reply, read)) };
}

export const httpRunner = defineSender(httpNode, {
  request: buildRequest,
  record: recordedRequest,
  async send(built, context) {
    const { paging, expectedStatusCodes: expected } = context.config;
    const request = await toOutbound(built, context);
    const send = await senderFor(context);
    const reply = await send(request, expected);
    if (!paging || (expected === 'any' && !isSuccess(reply.status))) return resultOf(reply, context);

    // A later page that fails would leave part of the data, which "any status" does not ask for.
    const sendNext = (next: OutboundRequest): Promise<Reply> =>
      send(next, expected === 'any' ? '2xx' : expected);
    const { last, items, ...progress } = await fetchPages({ request, reply }, paging, sendNext, context.log);
    return { output: { ...outputOf(last, items), ...progress } };
  },
});
