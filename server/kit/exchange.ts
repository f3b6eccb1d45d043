import type { IncomingMessage, ServerResponse } from 'node:http';
import type { BlockList } from 'node:net';
import type { Mailer } from '@/domain/access/accounts/mailer';
import type { KeyUsage } from '@/domain/access/api-keys/usage';
import type { ApiPlatform } from '@/graphql/kit/context';
import type { CookieSettings } from './cookies';
import type { Gate, Ticket } from './gate';
import type { MetricsSource } from './metrics';

/** What lasts as long as the web server. */
export interface WebContext {
  platform: ApiPlatform;
  gate: Gate;
  cookies: CookieSettings;
  /** Signs access tokens. */
  signingKey: Uint8Array;
  keyUsage: KeyUsage;
  mailer: Mailer | undefined;
  /** The peers whose `X-Forwarded-For` is believed. */
  trustedProxies: BlockList | undefined;
  /** Set where a proxy in front means that requests do not tell it. */
  publicUrl: string | undefined;
  /** An installation that has no devices need not run a bridge. */
  readyNeedsBridge: boolean;
  metrics: MetricsSource | undefined;
  /** Aborts when the server begins to stop. Streams end then, and their callers connect to another server. */
  stopping: AbortSignal;
  /** Aborts a little later, when callers who still wait for a run's answer are let go. */
  waitTimedOut: AbortSignal;
}

/** One request and its response. */
export interface Exchange {
  web: WebContext;
  request: IncomingMessage;
  response: ServerResponse;
  path: string;
  query: URLSearchParams;
  ticket: Ticket;
}

export function originOf({ web, request }: Exchange): string {
  return web.publicUrl ?? `http://${request.headers.host}`;
}

/** Runs `work` with a signal that aborts when the caller goes, the server stops or the time is up. */
export async function whileCallerWaits<Result>(
  { web, response }: Exchange,
  timeoutMs: number | undefined,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = timeoutMs === undefined ? undefined : setTimeout(abort, timeoutMs);
  const stopping = timeoutMs === undefined ? web.stopping : web.waitTimedOut;
  response.once('close', abort);
  stopping.addEventListener('abort', abort);
  if (stopping.aborted || response.destroyed) abort();
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    response.off('close', abort);
    stopping.removeEventListener('abort', abort);
  }
}
