import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Registry } from 'prom-client';
import { Refusal } from '@/model/errors';
import { sendJson } from './responses';

export interface MetricsSource {
  /** Without one, nobody is answered. */
  token: string | undefined;
  read(): Promise<Registry>;
}

function digestOf(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** No tenant's key or session counts, and nor does coming from this machine, as all that a proxy passes on does. */
export async function answerMetrics(
  { request, response }: { request: IncomingMessage; response: ServerResponse },
  source: MetricsSource | undefined,
): Promise<void> {
  const given = /^bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
  if (!given || !source?.token || !timingSafeEqual(digestOf(given), digestOf(source.token)))
    throw new Refusal(
      'UNAUTHENTICATED',
      'Metrics are for the operator: send MILLRACE_METRICS_TOKEN, or the data folder\'s metrics-token, as "Authorization: Bearer".',
    );
  const registry = await source.read();
  // How one role gathers another's.
  if (request.headers.accept === 'application/json')
    return sendJson(response, 200, await registry.getMetricsAsJSON());
  const text = await registry.metrics();
  response.writeHead(200, { 'content-type': registry.contentType, 'cache-control': 'no-store' });
  response.end(text);
}
