import { readJson } from '@/formats/parse-json';
import type { JsonObject } from '@/lib/json';
import { maskFields, maskUrl } from '@/lib/redaction/credentials';
import type { OutboundRequest } from '@/model/network';
import type { RequestContext } from '@/model/node-runner';
import type { FileReader } from '@/nodes/kit/files/read-whole';
import { inField } from '@/nodes/kit/in-field';
import { type Body, buildBody, readContent, recordedBody } from './body';
import type { HttpConfig } from './http';
import { fillHeaders } from './message';
import { firstPosition } from './next-page';
import type { PagingSettings } from './paging-settings';
import { toWebUrl } from './web-url';

/** With paging, that of the first page. */
interface HttpRequest {
  method: string;
  url: URL;
  headers: Record<string, string>;
  body: Body | undefined;
}

function atFirstPage(request: HttpRequest, paging: PagingSettings): HttpRequest {
  const { body } = request;
  const text = body && 'text' in body ? body.text : undefined;
  const { url, body: placed } = firstPosition({ url: request.url, body: text }, paging);
  if (!body || placed === undefined || placed === text) return { ...request, url };
  return { ...request, body: { type: body.type, text: placed, value: readJson(placed) } };
}

export async function buildRequest(context: RequestContext<HttpConfig>): Promise<HttpRequest> {
  const { config, evaluate, stepKey } = context;
  const { method, paging } = config;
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
  // A node that was once a POST may still hold a body, which its form no longer shows.
  const body =
    method === 'GET' || method === 'HEAD' ? undefined : await buildBody(context, headers['content-type']);
  if (body) headers['content-type'] = body.type;
  const request = { method, url, headers, body };
  return paging ? atFirstPage(request, paging) : request;
}

export function recordedRequest({ method, url, headers, body }: HttpRequest): JsonObject {
  return { method, url: maskUrl(url), headers: maskFields(headers), body: body ? recordedBody(body) : null };
}

export async function toOutbound(
  { body, ...head }: HttpRequest,
  reader: FileReader,
): Promise<OutboundRequest> {
  const { signal } = reader;
  if (!body) return { ...head, signal };
  const { content, type } = await readContent(body, reader);
  return { ...head, headers: { ...head.headers, 'content-type': type }, body: content, signal };
}
