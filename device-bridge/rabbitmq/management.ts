import { networkFailure } from '@/model/network-faults';

export interface ManagementSettings {
  /** Of the management plugin, without `/api`. */
  url: string;
  username: string;
  password: string;
  virtualHost: string;
}

type Method = 'GET' | 'PUT' | 'POST' | 'DELETE';

/** Gives undefined where a GET or a DELETE finds nothing. */
export type Management = <Reply>(method: Method, path: string, body?: object) => Promise<Reply | undefined>;

const TIMEOUT_MS = 10_000;

/** The operator names this server, as they do PostgreSQL, so it is not reached through the outbound guard. */
export function openManagement({ url, username, password }: ManagementSettings): Management {
  const subject = `the broker's management API at ${new URL(url).host}`;
  const headers = {
    authorization: `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`,
    'content-type': 'application/json',
  };

  return async (method, path, body) => {
    const response = await fetch(`${url}/api/${path}`, {
      method,
      headers,
      body: body ? JSON.stringify(body) : null,
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch((error: Error) => Promise.reject(networkFailure(`reach ${subject}`, error.cause ?? error)));
    const text = await response.text();
    if (response.ok) return text ? JSON.parse(text) : undefined;
    if (response.status === 404 && (method === 'GET' || method === 'DELETE')) return undefined;
    throw new Error(
      response.status === 401
        ? `Could not use ${subject}: the user in AMQP_URL needs the right password and the "administrator" tag.`
        : `Could not use ${subject}: it answered ${response.status} ${text.slice(0, 200)}`,
    );
  };
}
