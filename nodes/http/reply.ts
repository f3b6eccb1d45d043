import { decodeText } from '@/model/decode-text';
import { messageOf, StepError } from '@/model/errors';
import type { Json } from '@/model/json';
import { isJsonType, readMediaType } from '@/model/media-type';
import type { OutboundReply } from '@/model/network';
import { parseJson } from '@/model/parse-json';

/** `url` is where it came from, after any redirects. */
export type Reply = OutboundReply & { url: URL };

const SUBJECT = 'The reply';

function parsedIfJson(text: string): Json {
  try {
    return parseJson(text, SUBJECT);
  } catch {
    return text;
  }
}

export function readText({ headers, body }: OutboundReply): string {
  try {
    return decodeText(body, SUBJECT, readMediaType(headers['content-type']).charset);
  } catch (error) {
    throw new StepError('HTTP_REPLY', `${messageOf(error)} It can be read as a file instead.`);
  }
}

export function readData(reply: OutboundReply): Json {
  if (reply.body.length === 0) return null;
  const text = readText(reply);
  // Many servers send JSON under no type, or the wrong one.
  if (!isJsonType(readMediaType(reply.headers['content-type'])))
    return /^\s*[[{]/.test(text) ? parsedIfJson(text) : text;
  try {
    return text.trim() === '' ? null : parseJson(text, SUBJECT);
  } catch (error) {
    throw new StepError('HTTP_REPLY', messageOf(error));
  }
}

const EXCERPT_BYTES = 2_000;
const QUOTED_CHARACTERS = 200;

export function retryAfterMs(header: string | undefined, now: number): number | undefined {
  if (header === undefined) return undefined;
  const delay = /^\d+$/.test(header.trim()) ? Number(header) * 1000 : Date.parse(header) - now;
  return delay > 0 ? delay : undefined;
}

/** `call` leaves out the URL's query, where keys are often put. */
export function unexpectedStatus(
  call: string,
  { status, statusText, headers, body }: OutboundReply,
  now: number,
  redirected = false,
): StepError {
  const excerpt = new TextDecoder().decode(body.subarray(0, EXCERPT_BYTES));
  const quoted = excerpt.replace(/\s+/g, ' ').trim().slice(0, QUOTED_CHARACTERS);
  const answer = `${status} ${statusText}`.trim();
  return new StepError(`HTTP_${status}`, `${call} answered ${answer}${quoted ? `: ${quoted}` : '.'}`, {
    retryable: status >= 500 || [408, 425, 429].includes(status),
    retryAfterMs: retryAfterMs(headers['retry-after'], now),
    // After a redirect the call itself may have been carried out, so a retry of the run keeps its key.
    details: { status, headers, body: excerpt, ...(redirected && { redirected }) },
  });
}
