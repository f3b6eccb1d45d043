import { createHash } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { StepError } from '@/model/errors';
import { readPath } from '@/model/field-path';
import { describe, isObject, type Json } from '@/model/json';
import { LIMITS } from '@/model/limits';
import type { OutboundRequest } from '@/model/network';
import type { RunnerContext } from '@/model/node-runner';
import { outputTooLarge } from '@/model/output-limit';
import { firstRequest, nextRequest } from './next-page';
import type { PagingSettings } from './paging-settings';
import { type Reply, readData } from './reply';

type Send = (request: OutboundRequest) => Promise<Reply>;

export interface AllPages {
  last: Reply;
  items: Json[];
  pages: number;
  hasMore: boolean;
}

const MOST_PAUSES = 3;
const LONGEST_PAUSE_MS = 60_000;

function itemsIn(data: Json, { items: path }: PagingSettings, isFirst: boolean): Json[] {
  const found = path === undefined ? data : readPath(data, path);
  if (Array.isArray(found)) return found;
  const lists = Object.entries(isObject(data) ? data : {}).filter(([, value]) => Array.isArray(value));
  // Some services leave out a list that is empty. A first page with some other list tells of a wrong name.
  if (found === null || (found === undefined && !(isFirst && lists.length > 0) && typeof data === 'object'))
    return [];
  const place = path === undefined ? 'The reply' : `The reply's field "${path}"`;
  const advice = lists[0] ? ` Set the items of paging to ${describe(lists[0][0])}, if that is the one.` : '';
  throw new StepError('HTTP_PAGING', `${place} is ${describe(found ?? null)}, and not a list.${advice}`);
}

/** A retry of the step would begin at the first page again, and meet the same rate limit. */
async function sendPatiently(send: Send, request: OutboundRequest): Promise<Reply> {
  for (let pauses = 0; ; pauses += 1) {
    try {
      return await send(request);
    } catch (error) {
      if (!(error instanceof StepError) || error.code !== 'HTTP_429' || pauses === MOST_PAUSES) throw error;
      const { retryAfterMs = 1_000 } = error.options;
      if (retryAfterMs > LONGEST_PAUSE_MS) throw error;
      await setTimeout(retryAfterMs, undefined, { signal: request.signal });
    }
  }
}

/** A server that honours the key would answer every page with the first. */
function withOwnKey(request: OutboundRequest, page: number): OutboundRequest {
  const key = request.headers['idempotency-key'];
  return key ? { ...request, headers: { ...request.headers, 'idempotency-key': `${key}-${page}` } } : request;
}

function digestOf({ url, body = '' }: OutboundRequest): string {
  return createHash('sha256').update(url.href).update(body).digest('hex');
}

export async function fetchPages(
  given: OutboundRequest,
  paging: PagingSettings,
  send: Send,
  log: RunnerContext<unknown>['log'],
): Promise<AllPages> {
  let request = firstRequest(given, paging);
  let reply = await send(request);
  const pages: Json[][] = [];
  const asked = new Set([digestOf(request)]);
  let previous = '';
  let size = 0;
  const end = (warning?: string, hasMore = false): AllPages => {
    if (warning) log('warn', `Paging stopped after page ${pages.length}: ${warning}.`);
    return { last: reply, items: pages.flat(), pages: pages.length, hasMore };
  };

  for (;;) {
    const data = readData(reply);
    const items = itemsIn(data, paging, pages.length === 0);
    const text = JSON.stringify(items);
    if (items.length > 0 && text === previous) return end('the server sent the same items again');
    previous = text;
    size += text.length;
    if (size > LIMITS.stepOutputBytes) throw outputTooLarge();
    pages.push(items);

    const next = nextRequest({ request, reply, data, items }, paging);
    if (!next) return end();
    if (asked.has(digestOf(next))) return end('the server named a page that had been fetched');
    if (pages.length === paging.maxPages) return end('that is the most that this node fetches', true);
    asked.add(digestOf(next));
    request = next;
    try {
      reply = await sendPatiently(send, withOwnKey(request, pages.length + 1));
    } catch (error) {
      // Many servers answer so for the page after the last.
      if (paging.by === 'page' && error instanceof StepError && error.code === 'HTTP_404') return end();
      throw error;
    }
  }
}
