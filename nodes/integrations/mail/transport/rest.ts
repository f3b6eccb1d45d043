import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { tryParseJson } from '@/formats/parse-json';
import { retryAfterMs } from '@/lib/retry-after';
import { StepError } from '@/model/errors';
import type { OutboundReply, OutboundRequest } from '@/model/network';
import { withinTime } from '@/nodes/kit/time-limit';

export interface RestCall {
  path: string;
  method?: string;
  /** A list repeats its name. */
  query?: Record<string, string | string[] | undefined>;
  headers?: Record<string, string>;
  json?: unknown;
  body?: Uint8Array;
  replyLimitBytes?: number;
}

export interface RestService {
  /** As errors call it. */
  name: string;
  baseUrl: string;
  signal: AbortSignal;
  /** Adds the credentials. */
  request(request: OutboundRequest): Promise<OutboundReply>;
  /** For a service that does not always say so by 429. */
  isThrottled?(reply: OutboundReply): boolean;
}

export const THROTTLED = 'THROTTLED';

const TIMEOUT_MS = 120_000;
const MAX_TRIES = 3;
const MAX_WAIT_MS = 5_000;
const FIRST_WAIT_MS = 500;
const MAX_REASON_LENGTH = 300;

const explained = z.union([
  z.object({ error: z.object({ message: z.string() }) }).transform(({ error }) => error.message),
  z
    .object({ errors: z.array(z.object({ message: z.string() })) })
    .transform(({ errors }) => errors.map(({ message }) => message).join(' ')),
]);

export function textOf({ body }: OutboundReply): string {
  return new TextDecoder().decode(body);
}

/** For `catch`: gives `value` in place of a failure with one of these codes. */
export function on<const Value>(codes: string[], value: Value): (error: unknown) => Value {
  return (error) => {
    if (error instanceof StepError && codes.includes(error.code)) return value;
    throw error;
  };
}

/** An id as one segment of a path. Ids come from users' data, and a URL would take dots as a way up. */
export function segment(id: string): string {
  return encodeURIComponent(id.toWellFormed()).replace(/^\.{0,2}$/, '-');
}

/** A mail service's JSON API. A call that is throttled briefly is sent again, as the service has done nothing of it. */
export class Rest {
  constructor(private readonly service: RestService) {}

  async send(call: RestCall): Promise<OutboundReply> {
    const { signal, isThrottled } = this.service;
    for (let tries = 1; ; tries += 1) {
      const reply = await this.sendOnce(call);
      if (reply.status < 300) return reply;
      const throttled = reply.status === 429 || isThrottled?.(reply) === true;
      const askedMs = retryAfterMs(reply.headers['retry-after'], Date.now());
      const waitMs = askedMs ?? FIRST_WAIT_MS * tries;
      if (!throttled || tries === MAX_TRIES || waitMs > MAX_WAIT_MS)
        throw this.failure(reply, throttled, askedMs);
      await sleep(waitMs, undefined, { signal });
    }
  }

  async read<Shape>(shape: z.ZodType<Shape>, call: RestCall): Promise<Shape> {
    const { data, error } = shape.safeParse(tryParseJson(textOf(await this.send(call))));
    if (!error) return data;
    const field = error.issues[0]?.path.join('.');
    const fault = field ? `its "${field}" is missing or wrong` : 'it is not a JSON object';
    throw new StepError('HTTP_REPLY', `The answer of ${this.service.name} cannot be read: ${fault}.`);
  }

  /** Every page, empty ones too. `next` gives the call for the page after one, or undefined after the last. */
  async pages<Page>(
    shape: z.ZodType<Page>,
    first: RestCall,
    next: (page: Page) => RestCall | undefined,
  ): Promise<Page[]> {
    const pages: Page[] = [];
    const made = new Set<string>();
    for (let call: RestCall | undefined = first; call; ) {
      const { href } = this.urlOf(call);
      if (made.has(href))
        throw new StepError('HTTP_REPLY', `${this.service.name} gave the same page twice.`, {
          retryable: true,
        });
      made.add(href);
      const page: Page = await this.read(shape, call);
      pages.push(page);
      call = next(page);
    }
    return pages;
  }

  private urlOf({ path, query = {} }: RestCall): URL {
    // Not URLSearchParams: OData reads its "+" as a plus, and not as a space.
    const pairs = Object.entries(query).flatMap(([name, values = []]) =>
      [values].flat().map((value) => `${name}=${encodeURIComponent(value.toWellFormed())}`),
    );
    return new URL(this.service.baseUrl + path + (pairs.length > 0 ? `?${pairs.join('&')}` : ''));
  }

  private sendOnce(call: RestCall): Promise<OutboundReply> {
    const { name, request } = this.service;
    const { method = 'GET', json, headers, replyLimitBytes } = call;
    const tooLate = (): StepError =>
      new StepError('NETWORK', `${name} did not answer in ${TIMEOUT_MS / 1000} s.`, { retryable: true });
    return withinTime({ limitMs: TIMEOUT_MS, tooLate }, this.service.signal, (signal) =>
      request({
        url: this.urlOf(call),
        method,
        headers: { ...(json !== undefined && { 'content-type': 'application/json' }), ...headers },
        body: json === undefined ? call.body : JSON.stringify(json),
        replyLimitBytes,
        signal,
      }),
    );
  }

  private failure(reply: OutboundReply, throttled: boolean, askedMs: number | undefined): StepError {
    const { status } = reply;
    const reason = explained.safeParse(tryParseJson(textOf(reply))).data?.slice(0, MAX_REASON_LENGTH);
    const what = throttled ? `is limiting our requests (${status})` : `answered ${status}`;
    return new StepError(
      throttled ? THROTTLED : `HTTP_${status}`,
      `${this.service.name} ${what}${reason ? `: ${reason}` : '.'}`,
      {
        retryable: throttled || status >= 500 || status === 408,
        retryAfterMs: askedMs,
      },
    );
  }
}
