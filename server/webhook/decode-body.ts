import { isUtf8 } from 'node:buffer';
import { decompress } from '@/domain/resources/outbound/compression';
import { declaredCharset } from '@/formats/charset';
import { decodeText } from '@/formats/decode-text';
import { parseJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';
import { type BodyKind, isFormType, isJsonType, type MediaType } from '@/lib/media-type';
import { Refusal } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { BODY } from '../kit/read-body';
import { decodeForm } from './form-encoding';

const UTF_16_MARK = /^(\xff\xfe|\xfe\xff)/;
const GZIP_MARK = '\x1f\x8b\x08';

function startOf(bytes: Buffer): string {
  return bytes.toString('latin1', 0, 200);
}

export function isBinary(bytes: Buffer, { charset }: MediaType): boolean {
  return !charset && !isUtf8(bytes) && !UTF_16_MARK.test(startOf(bytes));
}

function kindOf(text: string, mediaType: MediaType): BodyKind {
  if (isJsonType(mediaType)) return 'json';
  if (/^text\/|[/+]xml$|ndjson$/.test(mediaType.essence)) return 'text';
  // curl calls every body a form unless it is told otherwise, so that type says little more than none.
  if (/^\s*[[{]/.test(text)) return 'json';
  return isFormType(mediaType) && looksLikeForm(text) ? 'form-data' : 'text';
}

function looksLikeForm(text: string): boolean {
  return /^[^=<{\n]*=/.test(text.trimStart());
}

function toValue(bytes: Buffer, mediaType: MediaType, expected: BodyKind | 'auto'): Json {
  const text = decodeText(bytes, BODY, declaredCharset(bytes, mediaType));
  if (expected !== 'text' && text.trim() === '') return {};
  const kind = expected === 'auto' ? kindOf(text, mediaType) : expected;
  if (kind === 'text') return text;
  if (kind === 'json') return parseJson(text, BODY);
  if (looksLikeForm(text)) return decodeForm(bytes, text, mediaType.charset);
  throw new Refusal('BAD_INPUT', 'The body must be a form, either URL-encoded or multipart.');
}

/** The value of a body that is text, in whatever dress. */
export async function decodeBody(
  bytes: Buffer,
  mediaType: MediaType,
  expected: BodyKind | 'auto',
): Promise<Json> {
  const isUndeclaredGzip = startOf(bytes).startsWith(GZIP_MARK);
  const plain = isUndeclaredGzip ? await decompress(bytes, 'gzip', BODY, LIMITS.requestBytes) : bytes;
  return toValue(plain, mediaType, expected);
}
