import NextAuth, { CredentialsSignin, type NextAuthConfig } from 'next-auth';
import Credentials from 'next-auth/providers/credentials';
import { sessionCookieName, signInBridge } from '@/model/sign-in-bridge';

/** The cookie holds only the id of a session, as the token's subject. The session itself is in the database. */
function configure(): NextAuthConfig {
  const bridge = signInBridge();
  const options = { httpOnly: true, sameSite: 'lax', path: '/', secure: bridge.secureCookies } as const;
  return {
    secret: bridge.secret,
    trustHost: true,
    session: { strategy: 'jwt', maxAge: bridge.sessionSeconds },
    pages: { signIn: '/login', error: '/login' },
    cookies: {
      sessionToken: { name: sessionCookieName(bridge), options },
      csrfToken: { name: `${bridge.cookiePrefix}.csrf`, options },
      callbackUrl: { name: `${bridge.cookiePrefix}.callback`, options },
    },
    providers: [
      Credentials({
        credentials: { email: {}, password: {} },
        async authorize({ email, password }) {
          const id = await bridge.signIn(String(email ?? ''), String(password ?? ''));
          return id ? { id } : null;
        },
      }),
    ],
    events: {
      async signOut(message) {
        if ('token' in message && message.token?.sub) await bridge.signOut(message.token.sub);
      },
    },
    logger: {
      error(error) {
        if (!(error instanceof CredentialsSignin)) process.stderr.write(`next-auth: ${error.message}\n`);
      },
    },
  };
}

export const { GET, POST } = NextAuth(configure).handlers;
