import type { OutboundRequest } from '@/model/network';
import type { RunnerContext } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { buildBody } from './body';
import type { HttpConfig } from './http';
import { fillHeaders } from './message';
import { toWebUrl } from './web-url';

export async function buildRequest(context: RunnerContext<HttpConfig>): Promise<OutboundRequest> {
  const { config, evaluate, stepKey, signal } = context;
  const { method } = config;
  const url = inField('url', () => toWebUrl(evaluate.text(config.url, 'url').trim()));
  const headers: Record<string, string> = {
    'idempotency-key': stepKey,
    ...fillHeaders(config.headers, evaluate),
  };
  if (url.username || url.password) {
    headers.authorization ??= `Basic ${btoa(unescape(`${url.username}:${url.password}`))}`;
    url.username = '';
    url.password = '';
  }
  const body =
    method === 'GET' || method === 'HEAD' ? undefined : await buildBody(context, headers['content-type']);
  if (!body) return { url, method, headers, signal };
  return { url, method, headers: { ...headers, 'content-type': body.type }, body: body.content, signal };
}
