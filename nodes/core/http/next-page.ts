import { toText } from '@/expression/values/values';
import { keysOf, readPath, withField } from '@/formats/field-path';
import { tryParseJson } from '@/formats/parse-json';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { OutboundRequest } from '@/model/network';
import { readField } from './page-fields';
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
  /** What the field `hasMore` says, if anything. */
  hasMore: boolean | undefined;
}

function nextInLinkHeader(header = ''): string | undefined {
  const links = header.matchAll(/<([^<>]*)>((?:"[^"]*"|[^",<])*)/g);
  return links.find(([, , parameters = '']) => {
    const [, quoted, bare] = /;\s*rel\s*=\s*(?:"([^"]*)"|([^\s;]+))/i.exec(parameters) ?? [];
    return (quoted ?? bare)?.toLowerCase().split(/\s+/).includes('next');
  })?.[1];
}

/** The parts of a request that can say which page it asks for. */
type Positioned = Pick<OutboundRequest, 'url' | 'body'>;

function jsonBodyOf({ body = '' }: Positioned): JsonObject {
  const parsed = tryParseJson(String(body));
  if (isObject(parsed)) return parsed;
  throw new StepError('HTTP_PAGING', 'Paging by a parameter in the body needs a body that is a JSON object.');
}

function withPosition<Request extends Positioned>(
  request: Request,
  paging: PagingSettings,
  position: Json,
): Request {
  const { parameter = paging.by } = paging;
  return paging.in === 'query'
    ? { ...request, url: withParameter(request.url, parameter, toText(position)) }
    : { ...request, body: JSON.stringify(withField(jsonBodyOf(request), keysOf(parameter), position)) };
}

function numberIn(request: Positioned, paging: PagingSettings): number {
  const { parameter = paging.by } = paging;
  const given =
    paging.in === 'query'
      ? request.url.searchParams.get(parameter)
      : readPath(jsonBodyOf(request), parameter);
  return /^\d+$/.test(String(given)) ? Number(given) : Number(paging.by === 'page');
}

export function firstPosition<Request extends Positioned>(request: Request, paging: PagingSettings): Request {
  if (paging.by !== 'page' && paging.by !== 'offset') return request;
  return withPosition(request, paging, paging.start ?? numberIn(request, paging));
}

/** Undefined if the page shows no way on. */
export function nextRequest(
  { request, reply, data, items, hasMore }: Page,
  paging: PagingSettings,
): OutboundRequest | undefined {
  const { by, next = '' } = paging;
  if (by === 'page' || by === 'offset') {
    // A server that filters after it has cut its pages can send an empty one before the end.
    if (items.length === 0 && !(by === 'page' && hasMore)) return undefined;
    return withPosition(request, paging, numberIn(request, paging) + (by === 'page' ? 1 : items.length));
  }
  const found = by === 'header' ? nextInLinkHeader(reply.headers.link) : readField(data, next);
  if (found === undefined || found === null || found === '' || found === false) return undefined;
  return by === 'cursor'
    ? withPosition(request, paging, found)
    : ledTo(request, toWebUrl(toText(found), reply.url));
}
