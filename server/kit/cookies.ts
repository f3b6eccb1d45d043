import { createHash } from 'node:crypto';

export interface CookieSettings {
  secret: string;
  secure: boolean;
  names: { session: string; csrf: string; callback: string };
}

/** The names differ between installations, since cookies are shared by all the ports of a host. */
export function cookieSettingsOf(secret: string, publicUrl: string | undefined): CookieSettings {
  const secure = publicUrl?.startsWith('https:') ?? false;
  const installation = createHash('sha256').update(`cookie ${secret}`).digest('hex').slice(0, 8);
  const prefix = `${secure ? '__Host-' : ''}millrace-${installation}`;
  return {
    secret,
    secure,
    names: { session: `${prefix}.session`, csrf: `${prefix}.csrf`, callback: `${prefix}.callback` },
  };
}
