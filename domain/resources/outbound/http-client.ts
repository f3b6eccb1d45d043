import { createHash } from 'node:crypto';
import { createSecureContext, getCACertificates, type SecureContext } from 'node:tls';
import { LRUCache } from 'lru-cache';
import { Agent, buildConnector, type Dispatcher, request as send } from 'undici';
import { readUpTo } from '@/lib/read-up-to';
import { messageOf, Refusal, StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import type { Network, OutboundReply, OutboundRequest, TlsSettings } from '@/model/network';
import { networkFailure } from '@/model/network-faults';
import { acceptBareLineFeeds } from './bare-line-feeds';
import { decompress, tooLarge } from './compression';
import { pinnedTo, resolveAllowed } from './guard';
import type { OutboundPolicy } from './policy';

const SUBJECT = 'The reply';
const MAX_TLS_AGENTS = 200;
const DEFAULT_HEADERS = { 'user-agent': 'Millrace', accept: '*/*', 'accept-encoding': 'gzip, deflate, br' };

/** Checks each connection as it is made, so redirects and changing DNS answers get no way round. */
function guardedConnector(policy: OutboundPolicy, secureContext?: SecureContext): buildConnector.connector {
  return (options, done) => {
    const port = Number(options.port) || (options.protocol === 'https:' ? 443 : 80);
    resolveAllowed({ host: options.hostname.replace(/^\[|\]$/g, ''), port }, policy)
      .then((addresses) =>
        buildConnector({ lookup: pinnedTo(addresses), autoSelectFamily: true, secureContext })(
          options,
          (...outcome) => {
            if (outcome[1]) acceptBareLineFeeds(outcome[1]);
            done(...outcome);
          },
        ),
      )
      .catch((error: Error) => done(error, null));
  };
}

function secureContextOf(tls: TlsSettings): SecureContext {
  try {
    return createSecureContext({ ...tls, ca: tls.ca && [...getCACertificates(), tls.ca] });
  } catch (error) {
    const reason = messageOf(error).split(':').at(-1);
    throw new StepError(
      'CONNECTION',
      `The certificate, key and passphrase cannot be used together: ${reason}.`,
    );
  }
}

function toStepError(error: unknown, { url }: OutboundRequest): StepError {
  if (error instanceof Refusal)
    return new StepError(error.code === 'TOO_LARGE' ? error.code : 'HTTP_REPLY', error.message);
  return networkFailure(`call ${url.host}`, error);
}

function announcing(onSend: () => void): Dispatcher.DispatcherComposeInterceptor {
  return (dispatch) => (options, handler) =>
    dispatch(options, {
      onRequestStart(...args) {
        onSend();
        handler.onRequestStart?.(...args);
      },
      onResponseStart: (...args) => handler.onResponseStart?.(...args),
      onResponseData: (...args) => handler.onResponseData?.(...args),
      onResponseEnd: (...args) => handler.onResponseEnd?.(...args),
      onResponseError: (...args) => handler.onResponseError?.(...args),
    });
}

export function openHttpClient(
  policy: OutboundPolicy,
): Pick<Network, 'request'> & { close(): Promise<void> } {
  // The step's own timeout bounds the whole call.
  const newAgent = (secureContext?: SecureContext): Agent =>
    new Agent({ connect: guardedConnector(policy, secureContext), headersTimeout: 0, bodyTimeout: 0 });
  const plainAgent = newAgent();
  // A socket that has shown a client certificate must serve nobody who lacks its key.
  const tlsAgents = new LRUCache<string, Agent>({
    max: MAX_TLS_AGENTS,
    dispose: (agent) => void agent.close().catch(() => {}),
  });

  function agentFor(tls: TlsSettings | undefined): Agent {
    if (!tls) return plainAgent;
    const digest = createHash('sha256').update(JSON.stringify(tls)).digest('hex');
    const agent = tlsAgents.get(digest) ?? newAgent(secureContextOf(tls));
    tlsAgents.set(digest, agent);
    return agent;
  }

  async function exchange(request: OutboundRequest): Promise<OutboundReply> {
    const {
      url,
      method,
      headers,
      body,
      signal,
      tls,
      onSend,
      replyLimitBytes = LIMITS.httpReplyBytes,
    } = request;
    const reply = await send(url, {
      dispatcher: onSend ? agentFor(tls).compose(announcing(onSend)) : agentFor(tls),
      method,
      headers: { ...DEFAULT_HEADERS, ...headers },
      body,
      signal,
    });
    const received = Object.fromEntries(
      Object.entries(reply.headers).map(([name, value]) => [name, [value].flat().join(', ')]),
    );
    const bytes = await decompress(
      await readUpTo(reply.body, replyLimitBytes, () => tooLarge(SUBJECT, replyLimitBytes)),
      received['content-encoding'],
      SUBJECT,
      replyLimitBytes,
    );
    const cookies = [reply.headers['set-cookie'] ?? []].flat();
    return {
      status: reply.statusCode,
      statusText: reply.statusText,
      headers: received,
      cookies,
      body: bytes,
    };
  }

  return {
    request: (request) =>
      exchange(request).catch((error: unknown) => Promise.reject(toStepError(error, request))),
    async close() {
      await Promise.all([plainAgent, ...tlsAgents.values()].map((agent) => agent.destroy()));
    },
  };
}
