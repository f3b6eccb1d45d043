import { Auth, type AuthConfig } from '@auth/core';
import { CredentialsSignin } from '@auth/core/errors';
import Credentials from 'next-auth/providers/credentials';
import { SESSION_SECONDS, signOut } from '@/domain/access/accounts/sessions';
import { signIn } from '@/domain/access/accounts/sign-in';
import { INTERNAL_MESSAGE, refusalFor } from '@/domain/kit/refusals';
import { Refusal } from '@/model/errors';
import type { SignInRefusal } from '@/model/sign-in';
import { type Exchange, originOf } from './kit/exchange';
import { readBody } from './kit/read-body';
import { sourceOf } from './kit/source';

const MAX_BODY_BYTES = 64 * 1024;

/** The cookie holds only the id of a session, as the token's subject. The session itself is in the database. */
function configure(exchange: Exchange): AuthConfig {
  const { platform, cookies } = exchange.web;
  const options = { httpOnly: true, sameSite: 'lax', path: '/', secure: cookies.secure } as const;
  return {
    basePath: '/api/auth',
    secret: cookies.secret,
    trustHost: true,
    session: { strategy: 'jwt', maxAge: SESSION_SECONDS },
    pages: { signIn: '/login', error: '/login' },
    cookies: {
      sessionToken: { name: cookies.names.session, options },
      csrfToken: { name: cookies.names.csrf, options },
      callbackUrl: { name: cookies.names.callback, options },
    },
    providers: [
      Credentials({
        credentials: { email: {}, password: {}, code: {} },
        async authorize({ email = '', password = '', code = '' }) {
          const credentials = { email: String(email), password: String(password), code: String(code) };
          try {
            return { id: (await signIn(platform, credentials, 'browser', sourceOf(exchange))).id };
          } catch (error) {
            const refusal = refusalFor(error, platform.log);
            const reason: SignInRefusal = {
              message: refusal?.message ?? INTERNAL_MESSAGE,
              field: refusal?.details.field?.toString(),
            };
            // An error's code is all that next-auth passes on to the page.
            throw Object.assign(new CredentialsSignin(), { code: JSON.stringify(reason) });
          }
        },
      }),
    ],
    events: {
      async signOut(message) {
        if ('token' in message && message.token?.sub)
          await signOut(platform, message.token.sub, sourceOf(exchange));
      },
    },
    logger: {
      error(error) {
        // Any visitor can cause one, with a stale cookie or a wrong address.
        if (!(error instanceof CredentialsSignin))
          platform.log.info({ err: error }, 'A call to next-auth failed.');
      },
    },
  };
}

/** What `next-auth/react` calls. Its core runs here, since Next.js has its own copy of every module and no platform. */
export async function answerSignIn(exchange: Exchange): Promise<void> {
  const { request, response } = exchange;
  const url = URL.parse(request.url ?? '', originOf(exchange));
  if (!url || url.username || url.password)
    throw new Refusal('BAD_INPUT', 'The "Host" header is not a host.');
  const isPost = request.method === 'POST';
  const asked = new Request(url, {
    method: isPost ? 'POST' : 'GET',
    headers: Object.entries(request.headers).map(([name, value]): [string, string] => [name, String(value)]),
    body: isPost ? new Uint8Array(await readBody(exchange, MAX_BODY_BYTES)) : null,
  });
  const answer = await Auth(asked, configure(exchange));
  response.setHeaders(answer.headers).writeHead(answer.status);
  response.end(await answer.text());
}
