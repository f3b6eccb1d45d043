import { cleanFileName, mediaTypeOfName, UNKNOWN_MEDIA_TYPE } from '@/lib/file-names';
import { isJsonType, isMarkupType, readMediaType } from '@/lib/media-type';
import type { FileToWrite } from '@/model/run-files';
import { type Reply, readText } from './reply';

const BINARY_TYPES = /^(image|audio|video|font)\/|^application\/(pdf|zip|gzip|vnd\.openxmlformats)/;

/** By its type where that is telling, and else by whether its bytes are text. */
export function isBinary(reply: Reply): boolean {
  const { headers, body } = reply;
  const mediaType = readMediaType(headers['content-type']);
  if (isJsonType(mediaType) || isMarkupType(mediaType) || mediaType.essence.startsWith('text/')) return false;
  if (body.length === 0) return false;
  if (BINARY_TYPES.test(mediaType.essence)) return true;
  try {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what text does not have.
    return /^%PDF-|[\0-\x08]/.test(readText(reply));
  } catch {
    return true;
  }
}

/** A header's bytes arrive one to a character. They are mostly UTF-8, and else Latin-1. */
function fromBytes(text: string): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(Buffer.from(text, 'latin1'));
  } catch {
    return text;
  }
}

function percentDecoded(text: string): string {
  return fromBytes(
    text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16))),
  );
}

function nameOf({ headers, url }: Reply): string {
  const disposition = headers['content-disposition'] ?? '';
  const [, encoded] = /filename\*\s*=\s*"?[\w-]*'[^']*'([^;"]+)/i.exec(disposition) ?? [];
  if (encoded) return percentDecoded(encoded);
  const [, quoted, bare] = /filename\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]+))/i.exec(disposition) ?? [];
  const plain = quoted?.replaceAll('\\"', '"') ?? bare;
  if (plain) return fromBytes(plain);
  const last = percentDecoded(url.pathname.split('/').at(-1) ?? '');
  return last.includes('.') ? last : '';
}

export function asFile(reply: Reply): FileToWrite {
  const declared = readMediaType(reply.headers['content-type']).essence || UNKNOWN_MEDIA_TYPE;
  const name = cleanFileName(nameOf(reply), declared);
  return {
    name,
    mediaType: declared === UNKNOWN_MEDIA_TYPE ? mediaTypeOfName(name) : declared,
    content: reply.body,
  };
}
