import { type SentCredential, withoutEchoes } from '@/lib/redaction/echoes';
import type { Singletons } from '@/lib/singletons';
import type { OpenConnection } from '@/model/connection-type';
import { StepError } from '@/model/errors';
import type { Network, OutboundReply, OutboundRequest } from '@/model/network';
import { requestAsAccount } from '@/nodes/kit/connections/as-account';
import { cachedToken } from '@/nodes/kit/connections/token-cache';
import { requestTokens, type Tokens } from '@/nodes/kit/connections/token-endpoint';
import { isAmongHosts } from './allowed-hosts';
import { basicCredentials, type HttpFields, type OAuthFields } from './connections';
import { withParameter } from './query';

type Credentials = Pick<OpenConnection<HttpFields>, 'fields' | 'secrets' | 'sent'>;

function noteSent({ sent }: Credentials, credential: SentCredential): void {
  if (!sent.some(({ secret }) => secret === credential.secret)) sent.push(credential);
}

function withHeader(
  request: OutboundRequest,
  connection: Credentials,
  name: string,
  value: string,
): OutboundRequest {
  const [, scheme, secret = value] = /^([a-z-]+) (\S+)$/i.exec(value) ?? [];
  noteSent(connection, { name, scheme, secret });
  return { ...request, headers: { ...request.headers, [name.toLowerCase()]: value } };
}

function withFixedCredentials(request: OutboundRequest, connection: Credentials): OutboundRequest {
  const { fields } = connection;
  if ('parameter' in fields) {
    noteSent(connection, { name: fields.parameter, secret: fields.value });
    return { ...request, url: withParameter(request.url, fields.parameter, fields.value) };
  }
  if ('header' in fields) return withHeader(request, connection, fields.header, fields.value);
  if ('token' in fields) return withHeader(request, connection, 'authorization', `Bearer ${fields.token}`);
  if ('username' in fields)
    return withHeader(request, connection, 'authorization', `Basic ${basicCredentials(fields)}`);
  if (!('certificate' in fields)) return request;
  const { certificate: cert, privateKey: key, passphrase } = fields;
  return { ...request, tls: { ...request.tls, cert, key, passphrase } };
}

interface Sending {
  network: Network;
  singletons: Singletons;
}

/** The network, with the connection's private CA. */
export function trusting(network: Network, { caCertificate: ca }: HttpFields): Network {
  if (!ca) return network;
  return { ...network, request: (request) => network.request({ ...request, tls: { ...request.tls, ca } }) };
}

export function requestClientToken(network: Network, fields: OAuthFields): Promise<Tokens> {
  const { scope, audience } = fields;
  const grant = { grant_type: 'client_credentials', ...(scope && { scope }), ...(audience && { audience }) };
  return requestTokens(network, fields, grant);
}

/** A token that is obtained on the way is added to `secrets`. One that the server turns down is replaced, once. */
export async function sendWithCredentials(
  { network: given, singletons }: Sending,
  request: OutboundRequest,
  connection: Credentials,
): Promise<OutboundReply> {
  const { fields, secrets } = connection;
  const network = trusting(given, fields);
  if (!('tokenUrl' in fields)) return network.request(withFixedCredentials(request, connection));
  const accessToken = async (refused?: string): Promise<string> => {
    const token = await cachedToken(singletons, fields, () => requestClientToken(network, fields), refused);
    if (!secrets.includes(token)) secrets.push(token);
    noteSent(connection, { name: 'authorization', scheme: 'Bearer', secret: token });
    return token;
  };
  return requestAsAccount(network, { accessToken }, request);
}

/** A redirect often repeats the query that it was asked with. */
function withoutCredentials(
  request: OutboundRequest,
  { name, fields, sent }: OpenConnection<HttpFields>,
): OutboundRequest {
  const isRepeated = 'parameter' in fields && request.url.searchParams.has(fields.parameter, fields.value);
  const url = isRepeated ? withParameter(request.url, fields.parameter, undefined) : request.url;
  if (withoutEchoes(url.href, sent).paths.length === 0) return { ...request, url };
  throw new StepError(
    'CONNECTION',
    `A redirect to ${url.origin} was not followed, as its address holds the secret of the connection "${name}".`,
  );
}

/**
 * The network for one call to `first` and its redirects. Credentials go along until a redirect leaves
 * that origin, and not after, even if another leads back.
 */
export function authenticated(
  { network, singletons }: Sending,
  connection: OpenConnection<HttpFields>,
  first: URL,
): Network {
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
      if (!hasLeft) return sendWithCredentials({ network, singletons }, request, connection);
      const onward = isAmongHosts(request.url, fields.allowedHosts) ? trusting(network, fields) : network;
      return onward.request(withoutCredentials(request, connection));
    },
  };
}
