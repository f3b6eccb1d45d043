import { decodeText } from './decode-text';

// Not the content-disposition package, which takes either an escaped quote or a Windows path, but never both.

const BODY = 'The body';
const PARAMETER = /(?:^|;)\s*([\w*-]+)\s*=\s*(?:"((?:\\"|[^"])*)"|([^;]*))/g;

/** The parameters of a header such as Content-Type. A backslash escapes only a quote: Windows sends whole paths. */
export function parametersOf(header: string): Map<string, string> {
  return new Map(
    [...header.matchAll(PARAMETER)].map(([, name = '', quoted, bare = '']) => [
      name.toLowerCase(),
      quoted?.replaceAll('\\"', '"') ?? bare.trim(),
    ]),
  );
}

function bytesOfEscapes(text: string, pattern: RegExp): Buffer {
  const binary = text.replace(pattern, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(binary, 'latin1');
}

export function percentDecoded(text: string, charset: string): string {
  return decodeText(bytesOfEscapes(text, /%([\da-f]{2})/gi), BODY, charset);
}

// Mail's way of writing a name, which .NET also uses over HTTP.
function decodeWords(text: string): string {
  return text.replace(/=\?([\w-]+)\?([bq])\?([^?]*)\?=(?:\s+(?==\?))?/gi, (_, charset, encoding, word) => {
    const bytes = /b/i.test(encoding)
      ? Buffer.from(word, 'base64')
      : bytesOfEscapes(word.replaceAll('_', ' '), /=([\da-f]{2})/gi);
    return decodeText(bytes, BODY, charset);
  });
}

/** A name in a Content-Disposition, in any of the ways that senders write one. `parameters` has a character per byte. */
export function nameIn(
  parameters: Map<string, string>,
  key: 'name' | 'filename',
  charset = 'utf-8',
): string | undefined {
  const [, declared, escaped] = /^([\w-]+)'[\w-]*'(.*)$/.exec(parameters.get(`${key}*`) ?? '') ?? [];
  if (escaped) return percentDecoded(escaped, declared ?? charset);
  const plain = parameters.get(key);
  if (plain === undefined) return undefined;
  const text = decodeText(Buffer.from(plain, 'latin1'), `The ${key} of a part of the body`, charset);
  // Browsers escape these three characters, and no others.
  return decodeWords(text).replace(/%(22|0d|0a)/gi, decodeURIComponent);
}

/** RFC 6266: a name in ASCII for old clients, and the real one in UTF-8. */
export function asAttachment(name: string): string {
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename="${name.replace(/[^\w .,()+-]/gu, '_')}"; filename*=UTF-8''${encoded}`;
}
