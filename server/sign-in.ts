import { createHash } from 'node:crypto';
import { SESSION_SECONDS, signOut } from '@/domain/access/accounts/sessions';
import { signIn } from '@/domain/access/accounts/sign-in';
import type { Source } from '@/domain/access/actor';
import { INTERNAL_MESSAGE, refusalFor } from '@/domain/kit/refusals';
import type { Platform } from '@/domain/platform';
import { ADDRESS_HEADER, type SignInBridge } from '@/model/sign-in-bridge';
import { sourceFrom } from './kit/source';

function sourceIn(headers: Headers): Source {
  return sourceFrom(headers.get(ADDRESS_HEADER) ?? '', headers.get('user-agent'));
}

export function bridgeFor(
  platform: Platform,
  { secret, publicUrl }: { secret: string; publicUrl: string | undefined },
): SignInBridge {
  const secureCookies = publicUrl?.startsWith('https:') ?? false;
  const installation = createHash('sha256').update(`cookie ${secret}`).digest('hex').slice(0, 8);
  return {
    secret,
    secureCookies,
    cookiePrefix: `${secureCookies ? '__Host-' : ''}millrace-${installation}`,
    sessionSeconds: SESSION_SECONDS,
    async signIn(credentials, headers) {
      try {
        return { sessionId: (await signIn(platform, credentials, 'browser', sourceIn(headers))).id };
      } catch (error) {
        const refusal = refusalFor(error, platform.log);
        return { message: refusal?.message ?? INTERNAL_MESSAGE, field: refusal?.details.field?.toString() };
      }
    },
    signOut: (sessionId, headers) => signOut(platform, sessionId, sourceIn(headers)),
  };
}
