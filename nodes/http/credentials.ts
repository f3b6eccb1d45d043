import type { OpenConnection } from '@/model/connection-type';
import { StepError } from '@/model/errors';
import type { Network, OutboundRequest } from '@/model/network';
import { Redactor } from '@/model/redaction/redactor';
import { isAmongHosts } from './allowed-hosts';
import { basicCredentials, type HttpFields } from './connections';

/** The other parameters keep their spelling, which `searchParams` would change and a signature may cover. */
function withParameter(given: URL, name: string, value: string | undefined): URL {
  const url = new URL(given);
  const others = url.search
    .slice(1)
    .split('&')
    .filter((pair) => pair !== '' && !new URLSearchParams(pair).has(name));
  const own = value === undefined ? [] : [[name, value].map(encodeURIComponent).join('=')];
  url.search = [...others, ...own].join('&');
  return url;
}

export function withCredentials(request: OutboundRequest, fields: HttpFields): OutboundRequest {
  if ('parameter' in fields)
    return { ...request, url: withParameter(request.url, fields.parameter, fields.value) };
  const own: Record<string, string> =
    'header' in fields
      ? { [fields.header.toLowerCase()]: fields.value }
      : { authorization: 'token' in fields ? `Bearer ${fields.token}` : `Basic ${basicCredentials(fields)}` };
  return { ...request, headers: { ...request.headers, ...own } };
}

/** A redirect often repeats the query that it was asked with. */
function withoutCredentials(
  request: OutboundRequest,
  { name, fields, secrets }: OpenConnection<HttpFields>,
): OutboundRequest {
  const isRepeated = 'parameter' in fields && request.url.searchParams.has(fields.parameter, fields.value);
  const url = isRepeated ? withParameter(request.url, fields.parameter, undefined) : request.url;
  if (new Redactor(secrets).data(url.href) === url.href) return { ...request, url };
  throw new StepError(
    'CONNECTION',
    `A redirect to ${url.origin} was not followed, as its address holds the secret of the connection "${name}".`,
  );
}

/**
 * The network for one call to `first` and its redirects. Credentials go along until a redirect leaves
 * that origin, and not after, even if another leads back.
 */
export function authenticated(network: Network, connection: OpenConnection<HttpFields>, first: URL): Network {
  const { name, fields } = connection;
  if (!isAmongHosts(first, fields.allowedHosts))
    throw new StepError(
      'CONNECTION',
      `The connection "${name}" may be sent to ${fields.allowedHosts.join(', ')} only, and not to ${first.origin}.`,
    );
  let hasLeft = false;
  return {
    ...network,
    async request(request) {
      // Servers that share an address are told apart by this header, so it too decides who gets the secret.
      if (request.headers.host !== undefined && request.headers.host !== request.url.host)
        throw new StepError('CONNECTION', `A request with the connection "${name}" cannot set its own Host.`);
      hasLeft ||= request.url.origin !== first.origin;
      return network.request(
        hasLeft ? withoutCredentials(request, connection) : withCredentials(request, fields),
      );
    },
  };
}
