import { decodeText } from '@/model/decode-text';
import type { Json } from '@/model/json';
import { isFormType, isJsonType, readMediaType } from '@/model/media-type';
import { parseJson } from '@/model/parse-json';
import { BODY } from '../read-body';

/** A name that is repeated gets a list of its values. */
export function groupFields(pairs: Iterable<[string, string]>): Record<string, string | string[]> {
  const groups = [...Map.groupBy(pairs, ([name]) => name)];
  return Object.fromEntries(
    groups.map(([name, own]) => [
      name,
      own.length === 1 ? (own[0]?.[1] ?? '') : own.map(([, value]) => value),
    ]),
  );
}

// URLSearchParams knows UTF-8 only, and hides what it cannot read.
function decodeForm(bytes: Buffer, charset: string | undefined): Json {
  const unescaped = (part: string): string => {
    const binary = part
      .replaceAll('+', ' ')
      .replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    return decodeText(Buffer.from(binary, 'latin1'), BODY, charset ?? 'utf-8');
  };
  const pairs = bytes
    .toString('latin1')
    .replace(/\r?\n$/, '')
    .split('&')
    .filter(Boolean);
  return groupFields(
    pairs.map((pair) => {
      const [name = '', ...value] = pair.split('=');
      return [unescaped(name), unescaped(value.join('='))];
    }),
  );
}

/** The body as a value. No bytes at all are an empty object, so that every field is simply missing. */
export function decodeBody(bytes: Buffer, contentType: string | undefined): Json {
  const mediaType = readMediaType(contentType);
  const text = decodeText(bytes, BODY, mediaType.charset);
  if (text.trim() === '') return {};
  if (isJsonType(mediaType)) return parseJson(text, BODY);
  // curl calls every body a form unless it is told otherwise, so that type says as little as none.
  const isDeclaredText = /^text\/|[/+]xml$/.test(mediaType.essence);
  if (!isDeclaredText && /^\s*[[{]/.test(text)) return parseJson(text, BODY);
  return isFormType(mediaType) ? decodeForm(bytes, mediaType.charset) : text;
}
