import { tryParseJson } from '@/formats/parse-json';
import { groupFields } from '@/lib/group-fields';
import { isListOrObject, type JsonObject } from '@/lib/json';
import { hasLongNumber } from '@/lib/long-numbers-as-text';
import { isFormType, isJsonType, readMediaType } from '@/lib/media-type';
import type { CurlOption } from './options';
import type { SecretSieve } from './secrets';

const DATA = /^(data(-.+)?|json)$/;

function cutAt(text: string, mark: string): [string, string] {
  const at = text.indexOf(mark);
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + mark.length)];
}

export function urlEncoded(value: string): string {
  if (!value.includes('=')) return encodeURIComponent(value);
  const [name, content] = cutAt(value, '=');
  return `${name && `${name}=`}${encodeURIComponent(content)}`;
}

/** What all the data options add up to, or undefined without any. */
export function dataOf(options: CurlOption[]): string | undefined {
  const parts = options.filter(({ name }) => DATA.test(name));
  if (parts.length === 0) return undefined;
  return parts.map(({ name, value }) => (name === 'data-urlencode' ? urlEncoded(value) : value)).join('&');
}

type Part = { name: string; value: string; isFile: boolean };

function partsOfOptions(options: CurlOption[]): Part[] {
  return options
    .filter(({ name }) => name === 'form' || name === 'form-string')
    .map((option) => {
      const [name, value] = cutAt(option.value, '=');
      if (option.name === 'form-string') return { name, value, isFile: false };
      return {
        name,
        value: value.replace(/;type=[^;]*$/, '').replace(/^"(.*)"$/s, '$1'),
        isFile: /^[@<]/.test(value),
      };
    });
}

/** A browser copies a multipart body whole, but without its files' bytes. */
function partsOfText(text: string, contentType: string): Part[] {
  const [, boundary] = /^multipart\/form-data.*boundary="?([^";]+)/i.exec(contentType) ?? [];
  return (boundary ? text.split(`--${boundary}`) : []).flatMap((part) => {
    const [head, value] = cutAt(part, part.startsWith('\r') ? '\r\n\r\n' : '\n\n');
    const [, name] = /\bname="([^"]*)"/.exec(head) ?? [];
    return name === undefined
      ? []
      : { name, value: value.replace(/\r?\n$/, ''), isFile: head.includes('filename=') };
  });
}

/** The body's part of an `http` config. */
export function readBody(
  options: CurlOption[],
  contentType: string | undefined,
  sieve: SecretSieve,
): JsonObject {
  const data = dataOf(options);
  const parts = [...partsOfOptions(options), ...partsOfText(data ?? '', contentType ?? '')];
  if (parts.length > 0) {
    const texts = parts
      .filter(({ isFile }) => !isFile)
      .map(({ name, value }): [string, string] => [name, value]);
    const files = parts.filter(({ isFile }) => isFile).map(({ name }) => ({ field: name }));
    return {
      bodyType: 'multipart',
      body: sieve.value(groupFields(texts)),
      ...(files.length > 0 && { files }),
    };
  }
  const readsFile = ({ name, value }: CurlOption): boolean =>
    name === 'upload-file' || (DATA.test(name) && name !== 'data-raw' && value.startsWith('@'));
  if (options.some(readsFile)) return { bodyType: 'file' };
  if (!data) return {};

  const mediaType = readMediaType(contentType);
  const json = !contentType || isJsonType(mediaType) ? tryParseJson(data) : undefined;
  if (isListOrObject(json)) {
    const body = sieve.value(json);
    // As text it stays exact in any tool that reads the process file.
    return { bodyType: 'json', body: hasLongNumber(body) ? JSON.stringify(body, null, 2) : body };
  }
  if ((!contentType || isFormType(mediaType)) && data.split('&').every((pair) => /^[^\s={<]+=/.test(pair)))
    return { bodyType: 'form', body: sieve.value(groupFields([...new URLSearchParams(data)])) };
  return { bodyType: 'text', body: sieve.text(data) };
}
