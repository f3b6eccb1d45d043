import { StepError } from '@/model/errors';
import type { Network, OutboundReply, OutboundRequest } from '@/model/network';
import { toWebUrl } from './request';

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 10;

// Any other header could be a credential, so only these follow a redirect to another origin.
const HARMLESS_HEADERS = ['accept', 'accept-language', 'content-type', 'user-agent', 'idempotency-key'];

function redirected(request: OutboundRequest, status: number, location: string): OutboundRequest {
  const url = toWebUrl(location, request.url);
  const becomesGet = status === 303 ? request.method !== 'HEAD' : status <= 302 && request.method === 'POST';
  const headers = Object.entries(request.headers)
    .filter(([name]) => url.origin === request.url.origin || HARMLESS_HEADERS.includes(name))
    .filter(([name]) => !(becomesGet && name.startsWith('content-')));
  return {
    ...request,
    url,
    headers: Object.fromEntries(headers),
    ...(becomesGet && { method: 'GET', body: undefined }),
  };
}

/** A redirect whose status the caller expects is its answer, and is not followed. */
export async function followRedirects(
  network: Network,
  first: OutboundRequest,
  expected: number[],
): Promise<OutboundReply> {
  let request = first;
  for (let followed = 0; followed <= MOST_REDIRECTS; followed += 1) {
    const reply = await network.request(request);
    const { location } = reply.headers;
    if (!location || !REDIRECTS.includes(reply.status) || expected.includes(reply.status)) return reply;
    request = redirected(request, reply.status, location);
  }
  throw new StepError('HTTP_REDIRECTS', `${first.url.host} redirected more than ${MOST_REDIRECTS} times.`);
}
