import { StepError } from '@/model/errors';
import type { Network, OutboundRequest } from '@/model/network';
import type { Reply } from './reply';
import { toWebUrl } from './web-url';

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 10;

// Any other header could be a credential, so only these follow a redirect to another origin.
const HARMLESS_HEADERS = ['accept', 'accept-language', 'content-type', 'user-agent', 'idempotency-key'];

/** The same request to an address that the server has named. */
export function ledTo(request: OutboundRequest, url: URL): OutboundRequest {
  const headers = Object.entries(request.headers).filter(
    ([name]) => url.origin === request.url.origin || HARMLESS_HEADERS.includes(name),
  );
  return { ...request, url, headers: Object.fromEntries(headers) };
}

function asGet(request: OutboundRequest): OutboundRequest {
  const headers = Object.entries(request.headers).filter(([name]) => !name.startsWith('content-'));
  return { ...request, method: 'GET', body: undefined, headers: Object.fromEntries(headers) };
}

function redirected(request: OutboundRequest, status: number, location: string): OutboundRequest {
  const next = ledTo(request, toWebUrl(location, request.url));
  const becomesGet = status === 303 ? request.method !== 'HEAD' : status <= 302 && request.method === 'POST';
  return becomesGet ? asGet(next) : next;
}

/** A redirect whose status the caller expects is its answer, and is not followed. */
export async function followRedirects(
  network: Network,
  first: OutboundRequest,
  expected: number[],
): Promise<Reply> {
  let request = first;
  for (let followed = 0; followed <= MOST_REDIRECTS; followed += 1) {
    const reply = await network.request(request);
    const { location } = reply.headers;
    if (!location || !REDIRECTS.includes(reply.status) || expected.includes(reply.status))
      return { ...reply, url: request.url };
    request = redirected(request, reply.status, location);
  }
  throw new StepError('HTTP_REDIRECTS', `${first.url.host} redirected more than ${MOST_REDIRECTS} times.`);
}
