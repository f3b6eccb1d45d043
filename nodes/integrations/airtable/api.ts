import { tryParseJson } from '@/formats/parse-json';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import { retryAfterMs } from '@/lib/retry-after';
import type { Singletons } from '@/lib/singletons';
import type { OpenConnection } from '@/model/connection-type';
import { StepError } from '@/model/errors';
import type { Network, OutboundReply } from '@/model/network';
import { requestAsAccount } from '@/nodes/kit/connections/as-account';
import { type AirtableFields, API_URL } from './connections';
import { longIdsAsText } from './long-ids';
import { pacerOf } from './pacer';

const PENALTY_MS = 30_000;
const MAX_ATTEMPTS = 3;
const MAX_REASON_LENGTH = 500;
const MONTHLY_LIMIT = 'PUBLIC_API_BILLING_LIMIT_EXCEEDED';

const MENDS: Record<number, string> = {
  401: "Check the connection's token.",
  403: 'Check the names, and that the connection has this base and the scope for this.',
  404: 'Check the base, the table and the record.',
};

export interface Airtable {
  connection: Pick<OpenConnection<AirtableFields>, 'id' | 'fields' | 'accessToken'>;
  network: Network;
  singletons: Singletons;
  signal: AbortSignal;
  /** Told before each wait that Airtable imposes. */
  onThrottled?(waitMs: number): void;
}

export interface Call {
  method: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  /** The segments after `/v0`. */
  path: string[];
  /** Whose rate it counts against. */
  base?: string;
  query?: [string, string][];
  body?: object;
}

function bodyOf({ body }: OutboundReply): JsonObject | undefined {
  const parsed = tryParseJson(new TextDecoder().decode(body));
  return isObject(parsed) ? parsed : undefined;
}

/** An error comes as a word, as an object, or as a list of objects. */
function errorIn(reply: OutboundReply): { type: string; message: string } {
  const { error, errors } = bodyOf(reply) ?? {};
  const found: Json | undefined = Array.isArray(errors) ? errors[0] : error;
  const {
    type,
    error: word,
    message,
  } = isObject(found) ? found : { type: found, error: undefined, message: undefined };
  const name = String(type ?? word ?? `status ${reply.status}`);
  return { type: name, message: String(message ?? name).slice(0, MAX_REASON_LENGTH) };
}

function isThrottled(reply: OutboundReply): boolean {
  return reply.status === 429 && errorIn(reply).type !== MONTHLY_LIMIT;
}

function waitAfter(reply: OutboundReply): number | undefined {
  return retryAfterMs(reply.headers['retry-after'], Date.now());
}

function failureOf(reply: OutboundReply): StepError {
  const { status } = reply;
  const { type, message } = errorIn(reply);
  return new StepError(
    'AIRTABLE',
    `Airtable refused: ${message.replace(/\.?$/, '.')} ${MENDS[status] ?? ''}`.trim(),
    {
      retryable: status >= 500 || isThrottled(reply),
      retryAfterMs: waitAfter(reply) ?? (isThrottled(reply) ? PENALTY_MS : undefined),
      effect: status === 502 || status === 504 ? 'unknown' : undefined,
      details: { status, type },
    },
  );
}

function send(
  { connection, network, signal }: Airtable,
  { method, path, query = [], body }: Call,
): Promise<OutboundReply> {
  const { fields } = connection;
  const url = new URL(
    `${fields.apiUrl ?? API_URL}/v0/${path.map((segment) => encodeURIComponent(segment.toWellFormed())).join('/')}`,
  );
  url.search = new URLSearchParams(query).toString();
  const headers = { accept: 'application/json', ...(body && { 'content-type': 'application/json' }) };
  const request = { url, method, headers, body: body && JSON.stringify(body, longIdsAsText), signal };
  if (!('token' in fields)) return requestAsAccount(network, connection, request);
  return network.request({ ...request, headers: { ...headers, authorization: `Bearer ${fields.token}` } });
}

/** Waits for the rate limit, and waits out a refusal for speed, after which the same request is safe to send again. */
export async function call(airtable: Airtable, request: Call): Promise<JsonObject> {
  const pacer = pacerOf(airtable.singletons, airtable.connection.id, request.base ?? '');
  for (let attempt = 1; ; attempt += 1) {
    await pacer.acquire(airtable.signal);
    const reply = await send(airtable, request);
    if (reply.status === 200) {
      const body = bodyOf(reply);
      if (body) return body;
      throw new StepError('AIRTABLE', "The answer is not Airtable's. Check the connection's API address.");
    }
    if (!isThrottled(reply)) throw failureOf(reply);
    const waitMs = waitAfter(reply) ?? PENALTY_MS;
    pacer.pauseFor(waitMs);
    if (attempt === MAX_ATTEMPTS) throw failureOf(reply);
    airtable.onThrottled?.(waitMs);
  }
}

export function listIn(body: JsonObject, name: string): JsonObject[] {
  const list = body[name];
  return Array.isArray(list) ? list.filter(isObject) : [];
}
