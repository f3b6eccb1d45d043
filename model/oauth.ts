/** The page to which a provider sends the browser back. Users register it with their apps, so it never changes. */
export const OAUTH_CALLBACK_PATH = '/settings/connections/callback';

/** An app that is registered with a provider, for the authorization code flow. */
export interface OAuthApp {
  authorizeUrl: string;
  tokenUrl: string;
  clientId: string;
  /** Missing for a public client. */
  clientSecret?: string | undefined;
  /** Where the token address wants the client's secret. Without this, in the body. */
  clientAuthentication?: 'basic' | 'body';
  scopes: string[];
  /** Further parameters of the consent page. */
  parameters?: Record<string, string>;
}

/** Gives a valid access token. Name one that the service has just turned down, to get another. `signal` is that of the work whose clock stops while our own store is asked. */
export type AccessToken = (rejected?: string, signal?: AbortSignal) => Promise<string>;
