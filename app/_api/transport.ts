import { type Client, type ClientOptions, createClient } from 'graphql-sse';
import { ORGANIZATION_HEADER, ORGANIZATION_PARAMETER } from '@/model/named-organization';
import { tabOrganization } from './tab-organization';
import { useIsHydrated } from './use-is-hydrated';

// Pages reach the server only through this file, so each request names its tab's organization. The linter sees to it.

const GRAPHQL_PATH = '/api/graphql';

function send(address: string, init: RequestInit): Promise<Response> {
  const headers = new Headers(init.headers);
  const organizationId = tabOrganization();
  if (organizationId) headers.set(ORGANIZATION_HEADER, encodeURIComponent(organizationId));
  return fetch(address, { ...init, headers });
}

/** `route` is what follows `/api/v1/`. */
export function post(route: string, init: RequestInit): Promise<Response> {
  return send(`/api/v1/${route}`, { ...init, method: 'POST' });
}

export function postGraphql(
  operation: object,
  { headers, signal }: { headers?: Record<string, string>; signal?: AbortSignal },
): Promise<Response> {
  return send(GRAPHQL_PATH, {
    method: 'POST',
    headers: { ...headers, 'content-type': 'application/json' },
    body: JSON.stringify(operation),
    signal,
  });
}

export function createStreamClient(options: Pick<ClientOptions, 'retry' | 'retryAttempts'>): Client {
  return createClient({ ...options, url: GRAPHQL_PATH, fetchFn: send });
}

/** Undefined while the server draws the page. */
export function useTabOrganization(): string | undefined {
  return useIsHydrated() ? tabOrganization() : undefined;
}

/** For a link or an image, from a file's `url` or from what follows `/api/v1/`. Undefined while the server draws the page. */
export function useDownloadAddress(route: string, query: Record<string, string> = {}): string | undefined {
  const organizationId = useTabOrganization();
  if (!organizationId) return undefined;
  // Only the path, as the session belongs to whichever host the browser used.
  const { pathname } = new URL(route, `${location.origin}/api/v1/`);
  return `${pathname}?${new URLSearchParams({ ...query, [ORGANIZATION_PARAMETER]: organizationId })}`;
}
