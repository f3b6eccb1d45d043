import { type NewFile, newFile } from '@/domain/files/new-file';
import { decodeText } from '@/model/decode-text';
import { Refusal } from '@/model/errors';
import { UNKNOWN_MEDIA_TYPE } from '@/model/file-names';
import { readMediaType } from '@/model/media-type';
import { MOST_FIELDS, tooMany } from './form-encoding';
import { nameIn, parametersOf } from './header-parameters';

// The usual parsers decode text fields themselves, and spoil or drop those in most legacy charsets.
// So the body is split here, and each part is decoded like any other text.

export type Upload = NewFile & { field: string };

interface Part {
  headers: string;
  content: Buffer;
}

const MOST_FILES = 100;
const LONGEST_HEADERS = 8_192;

function malformed(reason: string): Refusal {
  return new Refusal('BAD_INPUT', `The body is not valid multipart data: ${reason}.`);
}

/** Senders that set the header by hand often leave the boundary out, but the body begins with it. */
function boundaryOf(text: string, contentType: string): string {
  const boundary = parametersOf(contentType).get('boundary') || /^\s*--(\S{1,200})\r?\n/.exec(text)?.[1];
  if (!boundary) throw malformed('its Content-Type names no boundary');
  return boundary;
}

function splitParts(bytes: Buffer, contentType: string): Part[] {
  const text = bytes.toString('latin1');
  const boundary = RegExp.escape(boundaryOf(text, contentType));
  const delimiters = text.matchAll(
    new RegExp(`(?:^(?:\xef\xbb\xbf)?|\\n)--${boundary}(--|[ \\t]*\\r?\\n)`, 'g'),
  );
  const parts: Part[] = [];
  let start: number | undefined;
  let newline = '\r\n';
  for (const { 0: delimiter, 1: ending, index } of delimiters) {
    if (start === undefined) newline = delimiter.endsWith('\r\n') ? '\r\n' : '\n';
    else {
      const end = newline === '\r\n' && text[index - 1] === '\r' ? index - 1 : index;
      const length = text
        .slice(start, Math.min(start + LONGEST_HEADERS, index + 1))
        .indexOf(newline + newline);
      if (length < 0) throw malformed(`part ${parts.length + 1} has no empty line after its headers`);
      const content = bytes.subarray(start + length + 2 * newline.length, end);
      if (parts.push({ headers: text.slice(start, start + length), content }) > MOST_FIELDS)
        throw tooMany(MOST_FIELDS, 'fields');
    }
    if (ending === '--') return parts;
    start = index + delimiter.length;
  }
  throw malformed(start === undefined ? 'its boundary is not in it' : 'it ends before its closing boundary');
}

function headerOf({ headers }: Part, name: string): string {
  const lines = headers.replace(/\r?\n[ \t]+/g, ' ').split(/\r?\n/);
  return lines.find((line) => line.toLowerCase().startsWith(`${name}:`))?.slice(name.length + 1) ?? '';
}

function contentOf(part: Part): Buffer {
  const isBase64 = /base64/i.test(headerOf(part, 'content-transfer-encoding'));
  return isBase64 ? Buffer.from(part.content.toString('latin1'), 'base64') : part.content;
}

export function readMultipart(
  bytes: Buffer,
  contentType: string,
): { fields: [string, string][]; uploads: Upload[] } {
  const { charset = 'utf-8' } = readMediaType(contentType);
  const fields: [string, string][] = [];
  const uploads: Upload[] = [];
  for (const part of splitParts(bytes, contentType)) {
    const disposition = parametersOf(headerOf(part, 'content-disposition'));
    const field = nameIn(disposition, 'name', charset);
    const fileName = nameIn(disposition, 'filename', charset);
    const type = readMediaType(headerOf(part, 'content-type'));
    const content = contentOf(part);
    if (field !== undefined && fileName === undefined && type.essence !== UNKNOWN_MEDIA_TYPE)
      fields.push([field, decodeText(content, `The field "${field}"`, type.charset ?? charset)]);
    // A file input that was left empty is sent with neither a name nor bytes.
    else if (fileName || content.length > 0)
      uploads.push({ ...newFile(fileName ?? '', type.essence, content), field: field ?? '' });
    if (uploads.length > MOST_FILES) throw tooMany(MOST_FILES, 'files');
  }
  return { fields, uploads };
}
