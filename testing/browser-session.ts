import { encode } from 'next-auth/jwt';
import { sessionCookieName } from '@/model/sign-in-bridge';
import { bridgeFor } from '@/server/sign-in';
import { apiClient } from './api-client';
import { PASSWORD } from './people';

/** Signs in as next-auth does, for a stack without pages. Gives the client of a tab in an organization, or in none. */
export async function browserSession({ platform, env, url }, email: string) {
  const bridge = bridgeFor(platform, { secret: env.MILLRACE_SECRET, publicUrl: undefined });
  const { sessionId } = await bridge.signIn({ email, password: PASSWORD, code: '' }, new Headers());
  const name = sessionCookieName(bridge);
  const cookie = `${name}=${await encode({ token: { sub: sessionId }, secret: bridge.secret, salt: name })}`;
  return (organizationId?: string) =>
    apiClient(url, undefined, {
      cookie,
      ...(organizationId && { 'x-millrace-organization': organizationId }),
    });
}
