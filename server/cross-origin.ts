import { organizationsAllowing } from '@/domain/access/cors/origins';
import { Refusal } from '@/model/errors';
import { callerByHeader } from './kit/callers';
import type { Exchange } from './kit/exchange';
import type { Route } from './routes/routes';

const ALLOWED_HEADERS =
  'authorization, content-encoding, content-type, idempotency-key, x-api-key, x-exact-numbers';
const EXPOSED_HEADERS = 'content-disposition, retry-after, x-data-removed, x-run-id';
const PREFLIGHT_SECONDS = 600;

export function isReading({ request: { method } }: Exchange): boolean {
  return method === 'GET' || method === 'HEAD';
}

/** The origin of the page behind a request, unless that page is ours or there is none. */
export function foreignOriginOf(exchange: Exchange): string | undefined {
  const { origin, host, 'sec-fetch-site': relation } = exchange.request.headers;
  const { publicUrl } = exchange.web;
  if (relation === 'same-origin' || relation === 'none') return undefined;
  // A link that is followed from another site has no origin either.
  if (origin === undefined) return relation && !isReading(exchange) ? 'null' : undefined;
  // Browsers say nothing of the relation over plain HTTP, and a proxy may hide the scheme from us.
  const isOwn = !relation && (origin === publicUrl || URL.parse(origin)?.host === host);
  return isOwn ? undefined : origin;
}

function notAllowed(origin: string): Refusal {
  return new Refusal(
    'FORBIDDEN',
    `Pages of ${origin} may not call this API; an admin can allow that under Settings, Allowed origins.`,
  );
}

/**
 * Decides on a call from another site's page, and says whether it has been answered. A preflight carries no
 * credentials, so it passes if any organization allows the origin. The call itself is refused, before it does
 * anything, unless the caller's own organization does.
 */
export async function screenForeignCall(
  exchange: Exchange,
  route: Route,
  origin: string,
): Promise<'answered' | 'admitted'> {
  const { web, request, response } = exchange;
  // A browser adds cookies unasked, so they prove nothing of what its user wants.
  delete request.headers.cookie;
  const allowing = await organizationsAllowing(web.platform, origin);
  const isPreflight = request.method === 'OPTIONS';
  if (allowing.length === 0) {
    // Any site may hold a form that posts to a public address. It only cannot read the answer.
    if (route.access === 'public' && !isPreflight) return 'admitted';
    throw notAllowed(origin);
  }

  response.setHeader('access-control-allow-origin', origin);
  if (isPreflight) {
    response.writeHead(204, {
      'access-control-allow-methods': route.methods.join(', '),
      'access-control-allow-headers': ALLOWED_HEADERS,
      'access-control-max-age': String(PREFLIGHT_SECONDS),
    });
    response.end();
    return 'answered';
  }
  response.setHeader('access-control-expose-headers', EXPOSED_HEADERS);
  const caller = await callerByHeader(exchange, { isNewCall: false });
  if (caller && !allowing.includes(caller.organizationId)) throw notAllowed(origin);
  return 'admitted';
}
