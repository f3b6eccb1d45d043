import { createHash } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import type { OutboundRequest } from '@/model/network';
import type { RunnerContext } from '@/model/node-runner';
import { outputTooLarge } from '@/model/output-limit';
import { nextRequest, type Page } from './next-page';
import { itemsIn } from './page-fields';
import { checkNoMore, checkRepeatIsEnd, hasMoreIn, tooManyPages } from './paging-end';
import { DEFAULT_MAX_PAGES, type PagingSettings } from './paging-settings';
import { type Reply, readData } from './reply';

type Send = (request: OutboundRequest) => Promise<Reply>;

export interface AllPages {
  last: Reply;
  items: Json[];
  pages: number;
  hasMore: boolean;
}

const MAX_PAUSES = 3;
const MAX_PAUSE_MS = 60_000;

/** A retry of the step would begin at the first page again, and meet the same rate limit. */
async function sendWithPauses(send: Send, request: OutboundRequest): Promise<Reply> {
  for (let pauses = 0; ; pauses += 1) {
    try {
      return await send(request);
    } catch (error) {
      if (!(error instanceof StepError) || error.code !== 'HTTP_429' || pauses === MAX_PAUSES) throw error;
      const { retryAfterMs = 1_000 } = error.options;
      if (retryAfterMs > MAX_PAUSE_MS) throw error;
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

/** Gives every item, or fails. Only a `maxPages` that the author has set leaves some out. */
export async function fetchPages(
  first: { request: OutboundRequest; reply: Reply },
  paging: PagingSettings,
  send: Send,
  log: RunnerContext<unknown>['log'],
): Promise<AllPages> {
  let { request, reply } = first;
  const lists: Json[][] = [];
  const asked = new Set<string>();
  let previous: (Page & { text: string }) | undefined;
  let size = 0;
  const end = (hasMore = false): AllPages => ({
    last: reply,
    items: lists.flat(),
    pages: lists.length,
    hasMore,
  });

  for (;;) {
    const data = readData(reply);
    const items = itemsIn(data, paging, lists.length + 1);
    const text = JSON.stringify(items);
    const page = { request, reply, data, items, text, hasMore: hasMoreIn(data, paging, previous?.data) };
    if (items.length > 0 && text === previous?.text) {
      checkRepeatIsEnd('items', lists, previous, paging);
      return end();
    }
    size += text.length;
    if (size > LIMITS.stepOutputBytes) throw outputTooLarge();
    lists.push(items);
    asked.add(digestOf(request));

    const next = page.hasMore === false ? undefined : nextRequest(page, paging);
    const isRepeat = next !== undefined && asked.has(digestOf(next));
    // Often only the page after the last shows the end, so one more than the limit is asked for, and must be empty.
    const isPastLimit = paging.maxPages === undefined && lists.length > DEFAULT_MAX_PAGES;
    if (isPastLimit && (items.length > 0 || (next && !isRepeat))) throw tooManyPages();
    if (!next) {
      checkNoMore(page, lists.length, paging);
      return end();
    }
    if (isRepeat) {
      checkRepeatIsEnd(digestOf(next) === digestOf(request) ? 'itself' : 'earlier', lists, page, paging);
      return end();
    }
    if (lists.length === paging.maxPages) {
      log('warn', `Paging stopped after page ${lists.length}: that is the most that this node fetches.`);
      return end(true);
    }

    previous = page;
    request = next;
    try {
      reply = await sendWithPauses(send, withOwnKey(request, lists.length + 1));
    } catch (error) {
      // Many servers answer so for the page after the last.
      const isMissing = error instanceof StepError && error.code === 'HTTP_404';
      if (isMissing && paging.by === 'page' && !page.hasMore) return end();
      throw error;
    }
  }
}
