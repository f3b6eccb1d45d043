import { nameIn, parametersOf, percentDecoded } from '@/formats/content-disposition';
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

function nameOf({ headers, url }: Reply, charset: string): string | undefined {
  try {
    const named = nameIn(parametersOf(headers['content-disposition'] ?? ''), 'filename', charset);
    const last = url.pathname.split('/').at(-1) ?? '';
    return named || (last.includes('.') ? percentDecoded(last, charset) : '');
  } catch {
    return undefined;
  }
}

export function asFile(reply: Reply): FileToWrite {
  const declared = readMediaType(reply.headers['content-type']).essence || UNKNOWN_MEDIA_TYPE;
  // HTTP's own charset for headers is Latin-1. A name that cannot be read is no reason to lose the file.
  const name = cleanFileName(nameOf(reply, 'utf-8') ?? nameOf(reply, 'latin1') ?? '', declared);
  return {
    name,
    mediaType: declared === UNKNOWN_MEDIA_TYPE ? mediaTypeOfName(name) : declared,
    content: reply.body,
  };
}
