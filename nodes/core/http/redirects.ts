import { StepError } from '@/model/errors';
import type { Network, OutboundRequest } from '@/model/network';
import type { Reply } from './reply';
import { toWebUrl } from './web-url';

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 10;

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

/** Whether the server only corrects the address, as by HTTPS or a last slash, and so has not handled the request. */
function hasMoved(from: URL, to: URL, status: number): boolean {
  const [before, after] = [from, to].map(({ pathname }) => pathname.replace(/\/$/, ''));
  if (before !== after) return false;
  if (status === 301) return from.origin !== to.origin || from.pathname !== to.pathname;
  return from.protocol === 'http:' && to.protocol === 'https:';
}

function redirected(request: OutboundRequest, status: number, location: string): OutboundRequest {
  const next = ledTo(request, toWebUrl(location, request.url));
  if (status === 303) return request.method === 'HEAD' ? next : asGet(next);
  if (status > 303 || request.method !== 'POST') return next;
  if (!hasMoved(request.url, next.url, status)) return asGet(next);
  throw new StepError(
    'HTTP_REDIRECTS',
    `The address has moved to ${next.url.origin}${next.url.pathname}, and its redirect would turn the POST into a GET with no body. Call that address.`,
  );
}

/** A redirect whose status the caller lists is its answer, and is not followed. */
export async function followRedirects(
  network: Network,
  first: OutboundRequest,
  listed: number[],
): Promise<Reply> {
  let request = first;
  for (let followed = 0; followed <= MAX_REDIRECTS; followed += 1) {
    const reply = await network.request(request);
    const { location } = reply.headers;
    if (!location || !REDIRECTS.includes(reply.status) || listed.includes(reply.status))
      return { ...reply, url: request.url };
    request = redirected(request, reply.status, location);
  }
  throw new StepError('HTTP_REDIRECTS', `${first.url.host} redirected more than ${MAX_REDIRECTS} times.`);
}
