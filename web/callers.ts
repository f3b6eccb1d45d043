import type { IncomingMessage } from 'node:http';
import { getToken } from 'next-auth/jwt';
import type { Actor } from '@/domain/identity/actor';
import { actorOfKey } from '@/domain/identity/key-authentication';
import { actorOfSession } from '@/domain/identity/sessions';
import { sessionCookieName } from '@/model/sign-in-bridge';
import type { Exchange } from './exchange';

function keyIn({ headers }: IncomingMessage): string | undefined {
  return headers['x-api-key']?.toString() || /^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
}

/** Null when no key was sent. A wrong one is refused. */
export async function callerByKey({ site, request }: Exchange): Promise<Actor | null> {
  const key = keyIn(request);
  return key ? actorOfKey(site.platform, key) : null;
}

export async function callerBySession({
  site: { platform, signIn },
  request,
}: Exchange): Promise<Actor | null> {
  const { cookie } = request.headers;
  if (!cookie) return null;
  const token = await getToken({
    req: { headers: { cookie } },
    secret: signIn.secret,
    cookieName: sessionCookieName(signIn),
  });
  return token?.sub ? actorOfSession(platform, token.sub) : null;
}
