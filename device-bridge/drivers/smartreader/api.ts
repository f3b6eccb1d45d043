import { Client, type Dispatcher, FormData, Pool } from 'undici';
import { formatDeviceAddress } from '@/device-bridge/core/definition/address';
import type { DriverContext } from '@/device-bridge/core/driver';
import { seconds } from '@/device-bridge/core/wording';
import { parseJson } from '@/formats/parse-json';
import { unlessAborted } from '@/lib/abort';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import { Unanswered } from '@/model/devices/messages';
import { codeOf } from '@/model/errors';
import { megabytes } from '@/model/limits';
import { networkFailure } from '@/model/network-faults';
import { FACTORY_PASSWORD, type SmartReaderSettings } from './definition/settings';
import { dialPinned } from './pinned-socket';
import { NoSuchRoute, type Purpose, ROUTES, type Way } from './routes';

const MAX_ANSWER_BYTES = 1024 * 1024;
const MAX_CONNECTIONS = 4;
const MAX_QUOTE_LENGTH = 300;
/** Newer releases answer 200 whatever happened, and only their message tells. */
const FAILURE = /^Error\b|not configured/i;

export interface Call {
  /** For the route's `{name}` parts. */
  values?: Record<string, string | number>;
  query?: Record<string, string> | undefined;
  body?: JsonObject | FormData;
  /** Keeps a request that has had to wait from being sent, once nobody awaits it. */
  signal?: AbortSignal | undefined;
}

/** The connection broke after the request had gone out, so the reader may have acted on it. */
export class BrokenOff extends Unanswered {}

/** SmartReader wraps most of its single answers in a list. */
export function single(answer: Json | undefined): JsonObject {
  const [first] = [answer].flat();
  return isObject(first) ? first : {};
}

function reasonIn(text: string): string {
  let words = text;
  try {
    const { message, title, detail, error, errors = [] } = single(JSON.parse(text));
    const faults = isObject(errors) ? Object.values(errors).flat() : errors;
    words = [message, title, detail, error, faults]
      .flat()
      .filter((part) => typeof part === 'string')
      .map((part) => part.replace(/\.$/, ''))
      .join('. ');
  } catch {
    // Some refusals are plain text.
  }
  return words.replace(/\s+/g, ' ').trim().slice(0, MAX_QUOTE_LENGTH).replace(/\.$/, '');
}

/** A web page is what a server with a fallback gives for a path that it does not know. */
function isMissing({ statusCode, headers }: Dispatcher.ResponseData): boolean {
  const isPage = statusCode === 200 && String(headers['content-type']).startsWith('text/html');
  return statusCode === 404 || statusCode === 405 || isPage;
}

function checkStatus(status: number, text: string): void {
  if (status === 401) throw new Error('The reader refused the user name or password.');
  if (status < 300) return;
  const reason = reasonIn(text);
  throw new Error(`The reader answered with status ${status}${reason && `: ${reason}`}.`);
}

/** One reader's REST interface. No request is sent twice, as even its GETs are commands. */
export class Api {
  private readonly closing = new AbortController();
  private readonly pool: Pool;
  /** Apart from the pool, since it holds its connection for ever and its answer has no bound. */
  private readonly streaming: Client;
  private readonly authorization: string;
  private readonly workingWays: JsonObject;
  private readonly connectionFaults = new WeakSet<object>();

  constructor(
    context: Pick<DriverContext, 'address' | 'dialer' | 'memory'>,
    { username, password, tlsFingerprint }: SmartReaderSettings,
    private readonly answerMs: number,
  ) {
    const origin = `https://${formatDeviceAddress(context.address)}`;
    const connect: Client.Options['connect'] = (_, done) => {
      dialPinned(context, tlsFingerprint, this.deadline()).then(
        (socket) => done(null, socket),
        (error: Error) => {
          this.connectionFaults.add(error);
          done(error, null);
        },
      );
    };
    const common = { connect, allowH2: false, headersTimeout: 0, bodyTimeout: 0 };
    this.pool = new Pool(origin, {
      ...common,
      connections: MAX_CONNECTIONS,
      maxResponseSize: MAX_ANSWER_BYTES,
    });
    this.streaming = new Client(origin, common);
    this.authorization = `Basic ${Buffer.from(`${username}:${password || FACTORY_PASSWORD}`).toString('base64')}`;
    context.memory.routes ??= {};
    this.workingWays = context.memory.routes as JsonObject;
  }

  /** Null for an empty answer. */
  async json(purpose: Purpose, call?: Call): Promise<Json> {
    const text = await this.text(purpose, call);
    const answer = text.trim() ? parseJson(text, "The reader's answer") : null;
    const { message } = single(answer);
    if (typeof message === 'string' && FAILURE.test(message))
      throw new Error(`The reader answered: ${reasonIn(text)}.`);
    return answer;
  }

  /** Tries the way that worked last time first, and the others too, since the reader may have been upgraded. */
  async text(purpose: Purpose, call: Call = {}): Promise<string> {
    const known = this.workingWays[purpose];
    const ways = ROUTES[purpose].toSorted((one, other) => Number(other === known) - Number(one === known));
    for (const way of ways) {
      const text = await this.send(way, call);
      if (text === undefined) continue;
      if (ways.length > 1) this.workingWays[purpose] = way;
      return text;
    }
    throw new NoSuchRoute(purpose);
  }

  /** Undefined if there is no such route. The reader may hold back its headers until it has a first tag. */
  async stream(path: string): Promise<AsyncIterable<Buffer> | undefined> {
    const headers = { authorization: this.authorization };
    const response = await this.streaming
      .request({ method: 'GET', path, headers })
      .catch((error: unknown) => {
        throw this.inWords(error);
      });
    if (response.statusCode === 200 && !isMissing(response)) return response.body;
    await response.body.dump();
    if (!isMissing(response)) checkStatus(response.statusCode, '');
    return undefined;
  }

  async close(): Promise<void> {
    const reason = new Error('The connection to the reader was closed.');
    this.closing.abort(reason);
    await Promise.allSettled([this.pool.destroy(reason), this.streaming.destroy(reason)]);
  }

  private async send(
    way: Way,
    { values = {}, query, body: given, signal }: Call,
  ): Promise<string | undefined> {
    const [method, template] = way.split(' ') as [Dispatcher.HttpMethod, string];
    const body = method === 'GET' ? undefined : given;
    const isJson = body !== undefined && !(body instanceof FormData);
    const limit = this.deadline(signal);
    limit.throwIfAborted();
    const exchange = async (): Promise<[Dispatcher.ResponseData, string]> => {
      const response = await this.pool.request({
        method,
        path: template.replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent(values[name] ?? '')),
        ...(query && { query }),
        headers: { authorization: this.authorization, ...(isJson && { 'content-type': 'application/json' }) },
        body: isJson ? JSON.stringify(body) : ((body as FormData | undefined) ?? null),
        idempotent: false,
        signal: limit,
      });
      return [response, await response.body.text()];
    };
    const [response, text] = await unlessAborted(exchange(), limit).catch((error: unknown) => {
      throw this.inWords(error);
    });
    if (isMissing(response)) return undefined;
    checkStatus(response.statusCode, text);
    return text;
  }

  private deadline(signal?: AbortSignal): AbortSignal {
    const late = AbortSignal.timeout(this.answerMs);
    return AbortSignal.any([late, this.closing.signal, ...(signal ? [signal] : [])]);
  }

  private inWords(error: unknown): unknown {
    if (error instanceof DOMException && error.name === 'TimeoutError')
      return new Unanswered(`The reader did not answer within ${seconds(this.answerMs)}.`);
    const code = codeOf(error);
    if (!code || this.connectionFaults.has(error as object)) return error;
    if (code === 'UND_ERR_RES_EXCEEDED_MAX_SIZE')
      return new Error(`The reader's answer is over the limit of ${megabytes(MAX_ANSWER_BYTES)}.`);
    const { message } = networkFailure('talk to the reader', error);
    return code === 'UND_ERR_SOCKET' || code === 'ECONNRESET'
      ? new BrokenOff(message)
      : new Unanswered(message);
  }
}
