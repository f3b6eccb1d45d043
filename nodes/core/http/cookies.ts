import type { CookieJar } from 'tough-cookie';
import type { Network, OutboundRequest } from '@/model/network';

/** A cookie that the server has set replaces the request's own of that name. */
function withCookies(request: OutboundRequest, cookies: string): OutboundRequest {
  if (cookies === '') return request;
  const pairsIn = (header: string): string[] => header.match(/[^;\s][^;]*/g) ?? [];
  const nameOf = (pair: string): string => pair.replace(/\s*=.*/, '');
  const names = new Set(pairsIn(cookies).map(nameOf));
  const own = pairsIn(request.headers.cookie ?? '').filter((pair) => !names.has(nameOf(pair)));
  return { ...request, headers: { ...request.headers, cookie: [...own, cookies].join('; ') } };
}

/** The network for one step, in which the cookies that a reply sets go along with its later requests. */
export function keepingCookies(network: Network): Network {
  // A browser shares cookies among a host's ports, but to us another port is another service.
  const jars = new Map<string, CookieJar>();
  // Most steps make one request, so cookies are read, and the library loaded, only for a second.
  const unread: { url: URL; cookies: string[] }[] = [];

  async function cookiesFor({ port, href }: URL): Promise<string> {
    for (const { url, cookies } of unread.splice(0)) {
      const { CookieJar } = await import('tough-cookie');
      const jar = jars.get(url.port) ?? new CookieJar(null, { allowSecureOnLocal: false });
      jars.set(url.port, jar);
      for (const cookie of cookies) await jar.setCookie(cookie, url.href, { ignoreError: true });
    }
    return jars.get(port)?.getCookieString(href) ?? '';
  }

  return {
    ...network,
    async request(request) {
      const reply = await network.request(withCookies(request, await cookiesFor(request.url)));
      if (reply.cookies?.length) unread.push({ url: request.url, cookies: reply.cookies });
      return reply;
    },
  };
}
