import { setTimeout } from 'node:timers/promises';
import type { Network, OutboundReply, OutboundRequest } from '@/model/network';
import { providerFault } from './faults';

const PAUSES_MS = [1_000, 4_000];
const MAX_PAUSE_MS = 30_000;

/** Throttling is routine, so a short one is waited out here, where it does not cost a step its other calls. */
async function withRetries(network: Network, request: OutboundRequest): Promise<OutboundReply> {
  for (let tries = 0; ; tries += 1) {
    const reply = await network.request(request);
    if (reply.status < 300) return reply;
    const fault = providerFault(request.url, reply);
    const { retryable, retryAfterMs: pauseMs = PAUSES_MS[tries] ?? 0 } = fault.options;
    if (!retryable || tries === PAUSES_MS.length || pauseMs > MAX_PAUSE_MS) throw fault;
    await setTimeout(pauseMs, undefined, { signal: request.signal });
  }
}

/** The SDK's only way out. It passes the guard, follows no redirect, and fails with a `StepError`. */
export function guardedFetch(network: Network, signal: AbortSignal): typeof fetch {
  return async (address, { method = 'GET', headers, body } = {}) => {
    const reply = await withRetries(network, {
      url: new URL(String(address)),
      method,
      headers: Object.fromEntries(new Headers(headers)),
      body: typeof body === 'string' ? body : undefined,
      signal,
    });
    return new Response(Buffer.from(reply.body), { headers: { 'content-type': 'application/json' } });
  };
}
