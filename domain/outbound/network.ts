import { Agent, buildConnector, type Dispatcher, request as send } from 'undici';
import { Refusal, StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import type { Network, OutboundReply, OutboundRequest } from '@/model/network';
import { networkFailure } from '@/model/network-faults';
import { decompress, tooLarge } from './compression';
import { guardedDialer } from './dialer';
import { pinnedTo, resolveAllowed } from './guard';
import type { OutboundPolicy } from './policy';

const SUBJECT = 'The reply';
const DEFAULT_HEADERS = { 'user-agent': 'Millrace', accept: '*/*', 'accept-encoding': 'gzip, deflate, br' };

/** Checks each connection as it is made, so redirects and changing DNS answers get no way round. */
function guardedConnector(policy: OutboundPolicy): buildConnector.connector {
  return (options, done) => {
    const port = Number(options.port) || (options.protocol === 'https:' ? 443 : 80);
    resolveAllowed({ host: options.hostname.replace(/^\[|\]$/g, ''), port }, policy)
      .then((addresses) =>
        buildConnector({ lookup: pinnedTo(addresses), autoSelectFamily: true })(options, done),
      )
      .catch((error: Error) => done(error, null));
  };
}

async function readBody(body: Dispatcher.ResponseData['body']): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > LIMITS.httpReplyBytes) throw tooLarge(SUBJECT, LIMITS.httpReplyBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function toStepError(error: unknown, { url }: OutboundRequest): StepError {
  if (error instanceof Refusal)
    return new StepError(error.code === 'TOO_LARGE' ? error.code : 'HTTP_REPLY', error.message);
  return networkFailure(`call ${url.host}`, error);
}

export function openNetwork(policy: OutboundPolicy): Network & { close(): Promise<void> } {
  // The step's own timeout bounds the whole call.
  const dispatcher = new Agent({ connect: guardedConnector(policy), headersTimeout: 0, bodyTimeout: 0 });

  async function exchange({ url, method, headers, body, signal }: OutboundRequest): Promise<OutboundReply> {
    const reply = await send(url, {
      dispatcher,
      method,
      headers: { ...DEFAULT_HEADERS, ...headers },
      body,
      signal,
    });
    const received = Object.fromEntries(
      Object.entries(reply.headers).map(([name, value]) => [name, [value].flat().join(', ')]),
    );
    const bytes = await decompress(
      await readBody(reply.body),
      received['content-encoding'],
      SUBJECT,
      LIMITS.httpReplyBytes,
    );
    return { status: reply.statusCode, statusText: reply.statusText, headers: received, body: bytes };
  }

  return {
    ...guardedDialer(policy),
    request: (request) =>
      exchange(request).catch((error: unknown) => Promise.reject(toStepError(error, request))),
    close: () => dispatcher.destroy(),
  };
}
