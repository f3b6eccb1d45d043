import type { IncomingMessage } from 'node:http';
import { getToken } from 'next-auth/jwt';
import { actorOfAccessToken, isAccessToken } from '@/domain/access/accounts/access-tokens';
import { actorOfSession } from '@/domain/access/accounts/sessions';
import type { Actor } from '@/domain/access/actor';
import { authenticateKey, enforceRateLimit } from '@/domain/access/api-keys/authentication';
import { promptly } from '@/domain/kit/promptly';
import type { Visit } from '@/graphql/kit/visit';
import { Refusal } from '@/model/errors';
import { ORGANIZATION_HEADER, ORGANIZATION_PARAMETER } from '@/model/named-organization';
import type { Exchange } from './exchange';
import { sourceOf } from './source';

function credentialIn({ headers }: IncomingMessage): string | undefined {
  return headers['x-api-key']?.toString() || /^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
}

/** By API key or access token. Null when neither was sent; a wrong one is refused. */
export async function callerByHeader(exchange: Exchange, { isNewCall = true } = {}): Promise<Actor | null> {
  const { platform, signingKey, keyUsage } = exchange.web;
  const credential = credentialIn(exchange.request);
  if (!credential) return null;
  const from = sourceOf(exchange);
  if (isAccessToken(credential))
    return promptly(actorOfAccessToken(platform, credential, { signingKey, from }));

  const { apiKey, actor } = await promptly(authenticateKey(platform, credential, from));
  if (isNewCall) {
    await enforceRateLimit(platform, apiKey);
    keyUsage.note(apiKey);
  }
  return actor;
}

export async function callerBySession(exchange: Exchange, organizationId?: string): Promise<Actor | null> {
  const { platform, cookies } = exchange.web;
  const { cookie } = exchange.request.headers;
  if (!cookie) return null;
  const token = await getToken({
    req: { headers: { cookie } },
    secret: cookies.secret,
    cookieName: cookies.names.session,
  });
  return token?.sub
    ? promptly(actorOfSession(platform, token.sub, sourceOf(exchange), organizationId))
    : null;
}

function organizationNamedIn({ request, query }: Exchange): string | undefined {
  const named = request.headers[ORGANIZATION_HEADER]?.toString() || query.get(ORGANIZATION_PARAMETER);
  return named?.toLowerCase() || undefined;
}

/** The caller in the organization that the request names, if it names one. It never acts in another instead. */
export async function callerOf(exchange: Exchange, options?: { isNewCall: boolean }): Promise<Actor | null> {
  const named = organizationNamedIn(exchange);
  const program = await callerByHeader(exchange, options);
  if (program && named && program.organizationId !== named)
    throw new Refusal('FORBIDDEN', 'This key or token is not of the organization that the request names.');
  const caller = program ?? (await callerBySession(exchange, named));
  if (!caller && named && (await callerBySession(exchange)))
    throw new Refusal('FORBIDDEN', 'You are not a member of this organization.');
  return caller;
}

export function visitOf(exchange: Exchange): Visit {
  const { signingKey, mailer } = exchange.web;
  return {
    from: sourceOf(exchange),
    signingKey,
    mailer,
    callerNow: () => callerOf(exchange, { isNewCall: false }),
  };
}
