import { getEncoding } from 'encoding-sniffer/sniffer';
import iconv from 'iconv-lite';
import { isFormType, isJsonType, isMarkupType, type MediaType, readMediaType } from '@/lib/media-type';
import { StepError } from '@/model/errors';

const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const SNIFFED_LENGTH = 1_024;

/** The charset that a body's Content-Type names, or else its HTML `<meta>` or its XML declaration. */
export function declaredCharset(body: Uint8Array, mediaType: MediaType): string | undefined {
  const isMarkup = isMarkupType(mediaType) || (body[0] === LESS_THAN && !isJsonType(mediaType));
  if (mediaType.charset || !isMarkup) return mediaType.charset;
  // In XML, a <meta> belongs to some page that is quoted there.
  const head = mediaType.essence.endsWith('xml') ? body.subarray(0, body.indexOf(GREATER_THAN) + 1) : body;
  const named = getEncoding(head, { defaultEncoding: 'utf-8', maxBytes: SNIFFED_LENGTH });
  // The kinds of Unicode are told apart by the bytes, whatever .NET's writers make a declaration say.
  return /^utf/i.test(named) ? undefined : named;
}

function encodeText(text: string, charset: string): Buffer {
  const bytes = iconv.encode(text, charset);
  if (iconv.decode(bytes, charset, { stripBOM: text[0] !== '\uFEFF' }) === text) return bytes;
  const lost = [...new Set(text)].find((each) => iconv.decode(iconv.encode(each, charset), charset) !== each);
  throw new StepError(
    'BAD_DATA',
    `The body is declared as ${charset}, which has no "${lost}". Declare UTF-8.`,
  );
}

/** A form's characters are in its escapes. Those that are not UTF-8 were written so by the author. */
function encodeForm(form: string, charset: string): string {
  return form.replace(/(%[89a-f][\da-f])+/gi, (escapes) => {
    const text = Buffer.from(escapes.replaceAll('%', ''), 'hex').toString();
    if (encodeURIComponent(text) !== escapes.toUpperCase()) return escapes;
    return encodeText(text, charset).toString('hex').toUpperCase().replace(/../g, '%$&');
  });
}

/** A body to send, in the charset that it or its Content-Type names. What stays text goes as UTF-8. */
export function inDeclaredCharset(text: string, contentType: string | undefined): string | Uint8Array {
  const mediaType = readMediaType(contentType);
  const charset = declaredCharset(Buffer.from(text.slice(0, SNIFFED_LENGTH)), mediaType);
  if (!charset || /^utf-?8$/.test(charset) || !iconv.encodingExists(charset)) return text;
  return encodeText(isFormType(mediaType) ? encodeForm(text, charset) : text, charset);
}
