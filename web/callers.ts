import type { IncomingMessage } from 'node:http';
import { getToken } from 'next-auth/jwt';
import { actorOfAccessToken, isAccessToken } from '@/domain/identity/access-tokens';
import type { Actor } from '@/domain/identity/actor';
import { authenticateKey, enforceRateLimit } from '@/domain/identity/key-authentication';
import { actorOfSession } from '@/domain/identity/sessions';
import type { Visit } from '@/graphql/visit';
import { sessionCookieName } from '@/model/sign-in-bridge';
import type { Exchange } from './exchange';
import { sourceOf } from './source';

function credentialIn({ headers }: IncomingMessage): string | undefined {
  return headers['x-api-key']?.toString() || /^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
}

/** By API key or access token. Null when neither was sent; a wrong one is refused. */
export async function callerByHeader(exchange: Exchange, { isNewCall = true } = {}): Promise<Actor | null> {
  const { platform, signingKey, keyUsage } = exchange.site;
  const credential = credentialIn(exchange.request);
  if (!credential) return null;
  const from = sourceOf(exchange);
  if (isAccessToken(credential)) return actorOfAccessToken(platform, credential, { signingKey, from });

  const { apiKey, actor } = await authenticateKey(platform, credential, from);
  if (isNewCall) {
    await enforceRateLimit(platform, apiKey);
    keyUsage.note(apiKey);
  }
  return actor;
}

export async function callerBySession(exchange: Exchange): Promise<Actor | null> {
  const { platform, signIn } = exchange.site;
  const { cookie } = exchange.request.headers;
  if (!cookie) return null;
  const token = await getToken({
    req: { headers: { cookie } },
    secret: signIn.secret,
    cookieName: sessionCookieName(signIn),
  });
  return token?.sub ? actorOfSession(platform, token.sub, sourceOf(exchange)) : null;
}

export async function callerOf(exchange: Exchange, options?: { isNewCall: boolean }): Promise<Actor | null> {
  return (await callerByHeader(exchange, options)) ?? callerBySession(exchange);
}

export function visitOf(exchange: Exchange): Visit {
  const { signingKey, mailer } = exchange.site;
  return {
    from: sourceOf(exchange),
    signingKey,
    mailer,
    callerNow: () => callerOf(exchange, { isNewCall: false }),
  };
}
