import { toText } from '@/expression/values';
import { StepError } from '@/model/errors';
import { keysOf, readPath, withField } from '@/model/field-path';
import { isObject, type Json, type JsonObject } from '@/model/json';
import type { OutboundRequest } from '@/model/network';
import type { PagingSettings } from './paging-settings';
import { withParameter } from './query';
import { ledTo } from './redirects';
import type { Reply } from './reply';
import { toWebUrl } from './web-url';

export interface Page {
  request: OutboundRequest;
  reply: Reply;
  data: Json;
  items: Json[];
}

/** As `readPath`, where -1 is a list's last item. */
function readField(data: Json, path: string): Json {
  const [, listPath, rest] = /^(.*?)(?:^|\.|\[)-1(?:\]\.?|\.|$)(.*)$/.exec(path) ?? [];
  if (rest === undefined) return readPath(data, path) ?? null;
  const list = listPath ? readPath(data, listPath) : data;
  const last = Array.isArray(list) ? (list.at(-1) ?? null) : null;
  return rest ? readField(last, rest) : last;
}

function nextInLinkHeader(header = ''): string | undefined {
  const links = header.matchAll(/<([^<>]*)>((?:"[^"]*"|[^",<])*)/g);
  return links.find(([, , parameters = '']) => {
    const [, quoted, bare] = /;\s*rel\s*=\s*(?:"([^"]*)"|([^\s;]+))/i.exec(parameters) ?? [];
    return (quoted ?? bare)?.toLowerCase().split(/\s+/).includes('next');
  })?.[1];
}

function jsonBodyOf({ body = '' }: OutboundRequest): JsonObject {
  try {
    const parsed: unknown = JSON.parse(String(body));
    if (isObject(parsed)) return parsed;
  } catch {
    // Told below, as for JSON that is no object.
  }
  throw new StepError('HTTP_PAGING', 'Paging by a parameter in the body needs a body that is a JSON object.');
}

function withPosition(request: OutboundRequest, paging: PagingSettings, position: Json): OutboundRequest {
  const { parameter = paging.by } = paging;
  return paging.in === 'query'
    ? { ...request, url: withParameter(request.url, parameter, toText(position)) }
    : { ...request, body: JSON.stringify(withField(jsonBodyOf(request), keysOf(parameter), position)) };
}

function numberIn(request: OutboundRequest, paging: PagingSettings): number {
  const { parameter = paging.by } = paging;
  const given =
    paging.in === 'query'
      ? request.url.searchParams.get(parameter)
      : readPath(jsonBodyOf(request), parameter);
  return /^\d+$/.test(String(given)) ? Number(given) : Number(paging.by === 'page');
}

export function firstRequest(request: OutboundRequest, paging: PagingSettings): OutboundRequest {
  if (paging.by !== 'page' && paging.by !== 'offset') return request;
  return withPosition(request, paging, paging.start ?? numberIn(request, paging));
}

/** Undefined after the last page. */
export function nextRequest(
  { request, reply, data, items }: Page,
  paging: PagingSettings,
): OutboundRequest | undefined {
  const { by, next = '', hasMore } = paging;
  if (hasMore !== undefined && [null, false, 'false', 0].includes(readField(data, hasMore) as null))
    return undefined;
  if (by === 'page' || by === 'offset') {
    const stride = by === 'page' ? 1 : items.length;
    return items.length > 0 ? withPosition(request, paging, numberIn(request, paging) + stride) : undefined;
  }
  const found = by === 'header' ? (nextInLinkHeader(reply.headers.link) ?? null) : readField(data, next);
  if (found === null || found === '' || found === false) return undefined;
  return by === 'cursor'
    ? withPosition(request, paging, found)
    : ledTo(request, toWebUrl(toText(found), reply.url));
}
