import { type ServerResponse, STATUS_CODES } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { JsonObject } from '@/lib/json';
import { codeOf, type Refusal, type RefusalCode } from '@/model/errors';

export function sendJson(
  response: ServerResponse,
  status: number,
  body: unknown,
  type = 'application/json',
): void {
  const text = JSON.stringify(body);
  response.writeHead(status, {
    'content-type': type,
    'content-length': Buffer.byteLength(text),
    'cache-control': 'no-store',
  });
  response.end(text);
}

/** A caller that leaves before the end is no fault. */
export async function sendStream(response: ServerResponse, body: AsyncIterable<unknown>): Promise<void> {
  await pipeline(body, response).catch((error: unknown) => {
    if (codeOf(error) !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
  });
}

/** RFC 9457. */
export function sendProblem(
  response: ServerResponse,
  status: number,
  detail: string,
  more: JsonObject = {},
): void {
  const problem = { type: 'about:blank', title: STATUS_CODES[status], status, detail, ...more };
  sendJson(response, status, problem, 'application/problem+json');
}

const STATUS_OF: Record<RefusalCode, number> = {
  BAD_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  CONFLICT: 409,
  TOO_LARGE: 413,
  INVALID_PROCESS: 422,
  INVALID_BODY: 422,
  RATE_LIMITED: 429,
  UNAVAILABLE: 503,
};

/** Sets the headers that go with a refusal, and gives its status. */
export function prepareRefusal(response: ServerResponse, { code, details }: Refusal): number {
  if (code === 'UNAUTHENTICATED') response.setHeader('www-authenticate', 'Bearer');
  if (details.retryAfterSeconds) response.setHeader('retry-after', String(details.retryAfterSeconds));
  return STATUS_OF[code];
}
