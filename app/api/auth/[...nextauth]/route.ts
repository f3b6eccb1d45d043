import NextAuth, { CredentialsSignin, type NextAuthConfig } from 'next-auth';
import Credentials from 'next-auth/providers/credentials';
import { sessionCookieName, signInBridge } from '@/model/sign-in-bridge';

/** The cookie holds only the id of a session, as the token's subject. The session itself is in the database. */
function configure(request: Request | undefined): NextAuthConfig {
  const bridge = signInBridge();
  const headers = request?.headers ?? new Headers();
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
        credentials: { email: {}, password: {}, code: {} },
        async authorize({ email = '', password = '', code = '' }) {
          const result = await bridge.signIn(
            { email: String(email), password: String(password), code: String(code) },
            headers,
          );
          if ('sessionId' in result) return { id: result.sessionId };
          // An error's code is all that next-auth passes on to the page.
          throw Object.assign(new CredentialsSignin(), { code: JSON.stringify(result) });
        },
      }),
    ],
    events: {
      async signOut(message) {
        if ('token' in message && message.token?.sub) await bridge.signOut(message.token.sub, headers);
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
