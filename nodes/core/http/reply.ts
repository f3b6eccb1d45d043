import { declaredCharset } from '@/formats/charset';
import { decodeText } from '@/formats/decode-text';
import { parseJson, tryParseJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';
import { isJsonType, readMediaType } from '@/lib/media-type';
import { retryAfterMs } from '@/lib/retry-after';
import { messageOf, StepError } from '@/model/errors';
import type { OutboundReply } from '@/model/network';

export interface Reply extends OutboundReply {
  /** Where it came from, after any redirects. */
  url: URL;
  /** The node's own, which wins over what the server declares. */
  encoding?: string | undefined;
}

type Content = Omit<Reply, 'url'>;

const SUBJECT = 'The reply';

export function readText({ headers, body, encoding }: Content): string {
  const charset = encoding ?? declaredCharset(body, readMediaType(headers['content-type']));
  try {
    return decodeText(body, SUBJECT, charset);
  } catch {
    const fault = charset ? `cannot be read as ${charset}` : 'is not UTF-8, and does not say what it is';
    throw new StepError(
      'HTTP_REPLY',
      `The reply ${fault}. Set "encoding" to the server's, such as windows-1252, or read the reply as a file.`,
    );
  }
}

export function readData(reply: Content): Json {
  if (reply.body.length === 0) return null;
  const text = readText(reply);
  // Many servers send JSON under no type, or the wrong one.
  if (!isJsonType(readMediaType(reply.headers['content-type'])))
    return /^\s*[[{]/.test(text) ? (tryParseJson(text) ?? text) : text;
  try {
    return text.trim() === '' ? null : parseJson(text, SUBJECT);
  } catch (error) {
    throw new StepError('HTTP_REPLY', messageOf(error));
  }
}

/** A failure's body is often not what its type says, and that must not hide its status. */
export function readFailure(reply: Content, read: (reply: Content) => Json): Json {
  try {
    return read(reply);
  } catch {
    return new TextDecoder().decode(reply.body);
  }
}

const EXCERPT_CHARACTERS = 2_000;
const QUOTED_CHARACTERS = 200;

/** `call` leaves out the URL's query, where keys are often put. */
export function unexpectedStatus(call: string, reply: Content, now: number, redirected = false): StepError {
  const { status, statusText, headers } = reply;
  const excerpt = String(readFailure(reply, readText)).slice(0, EXCERPT_CHARACTERS).toWellFormed();
  const quoted = excerpt.replace(/\s+/g, ' ').trim().slice(0, QUOTED_CHARACTERS);
  const answer = `${status} ${statusText}`.trim();
  return new StepError(`HTTP_${status}`, `${call} answered ${answer}${quoted ? `: ${quoted}` : '.'}`, {
    retryable: status >= 500 || [408, 425, 429].includes(status),
    retryAfterMs: retryAfterMs(headers['retry-after'], now),
    // After a redirect the call itself may have been carried out, so a retry of the run keeps its key.
    details: { status, headers, body: excerpt, ...(redirected && { redirected }) },
  });
}
