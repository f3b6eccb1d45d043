/** Why a sign-in was turned down. `field` is `code` once the password has been accepted. */
export interface SignInRefusal {
  message: string;
  field?: string | undefined;
}

/** The web server puts the caller's address here for the pages, over anything that the caller sent. */
export const ADDRESS_HEADER = 'x-millrace-address';

/** What next-auth's route needs from the web server. */
export interface SignInBridge {
  secret: string;
  /** Differs between installations, since cookies are shared by all the ports of a host. */
  cookiePrefix: string;
  secureCookies: boolean;
  sessionSeconds: number;
  signIn(
    credentials: { email: string; password: string; code: string },
    headers: Headers,
  ): Promise<{ sessionId: string } | SignInRefusal>;
  signOut(sessionId: string, headers: Headers): Promise<void>;
}

// Next.js loads its own copy of every module, so the two sides share nothing but the global object.
const shared = globalThis as { millraceSignIn?: SignInBridge };

export function provideSignIn(bridge: SignInBridge): void {
  shared.millraceSignIn = bridge;
}

export function signInBridge(): SignInBridge {
  if (!shared.millraceSignIn) throw new Error('Start the pages with "millrace web", not with "next start".');
  return shared.millraceSignIn;
}

export function sessionCookieName({ cookiePrefix }: SignInBridge): string {
  return `${cookiePrefix}.session`;
}
