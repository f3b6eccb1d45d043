/** What next-auth's route needs from the web server. */
export interface SignInBridge {
  secret: string;
  /** Differs between installations, since cookies are shared by all the ports of a host. */
  cookiePrefix: string;
  secureCookies: boolean;
  sessionSeconds: number;
  /** Gives a session id, or null. */
  signIn(email: string, password: string): Promise<string | null>;
  signOut(sessionId: string): Promise<void>;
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
