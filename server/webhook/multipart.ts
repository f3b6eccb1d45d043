import { tooLarge } from '@/domain/resources/outbound/compression';
import { nameIn, parametersOf } from '@/formats/content-disposition';
import { decodeText } from '@/formats/decode-text';
import { UNKNOWN_MEDIA_TYPE } from '@/lib/file-names';
import { readMediaType } from '@/lib/media-type';
import { readUpTo } from '@/lib/read-up-to';
import { LIMITS } from '@/model/limits';
import type { FileToWrite } from '@/model/run-files';
import { MAX_FIELDS, tooMany } from './form-encoding';
import { PartReader } from './part-reader';

/** Reads a file's content to its end, and keeps it. `field` is empty for a file that is the whole body. */
export type FileKeeper = (file: FileToWrite, field: string) => Promise<void>;

const MAX_FILES = 100;

function headerOf(headers: string, name: string): string {
  const lines = headers.replace(/\r?\n[ \t]+/g, ' ').split(/\r?\n/);
  return lines.find((line) => line.toLowerCase().startsWith(`${name}:`))?.slice(name.length + 1) ?? '';
}

/** Gives the function that reads a part whole. All that it reads counts toward one limit. */
function wholeReader(): (content: AsyncIterable<Buffer>, isBase64: boolean) => Promise<Buffer> {
  let room: number = LIMITS.requestBytes;
  return async (content, isBase64) => {
    const bytes = await readUpTo(content, room, () => tooLarge('The text in the body', LIMITS.requestBytes));
    room -= bytes.length;
    return isBase64 ? Buffer.from(bytes.toString('latin1'), 'base64') : bytes;
  };
}

/** The same content, or undefined if it has no bytes. */
export async function unlessEmpty(
  content: AsyncGenerator<Buffer>,
): Promise<AsyncIterable<Buffer> | undefined> {
  const first = await content.next();
  async function* whole(): AsyncGenerator<Buffer> {
    yield first.value;
    yield* content;
  }
  return first.done ? undefined : whole();
}

/** Gives the text fields, and hands each file on while it arrives. */
export async function readMultipart(
  chunks: AsyncIterator<Buffer>,
  contentType: string,
  keep: FileKeeper,
): Promise<[string, string][]> {
  const { charset = 'utf-8' } = readMediaType(contentType);
  const reader = new PartReader(chunks);
  if (!(await reader.begin(contentType))) return [];
  const readWhole = wholeReader();
  const fields: [string, string][] = [];
  const counts = { parts: 0, files: 0 };
  for (let headers = await reader.headers(); headers !== undefined; headers = await reader.headers()) {
    if (++counts.parts > MAX_FIELDS) throw tooMany(MAX_FIELDS, 'fields');
    const disposition = parametersOf(headerOf(headers, 'content-disposition'));
    const field = nameIn(disposition, 'name', charset);
    const fileName = nameIn(disposition, 'filename', charset);
    const type = readMediaType(headerOf(headers, 'content-type'));
    const isBase64 = /base64/i.test(headerOf(headers, 'content-transfer-encoding'));
    if (field !== undefined && fileName === undefined && type.essence !== UNKNOWN_MEDIA_TYPE) {
      const bytes = await readWhole(reader.content(), isBase64);
      fields.push([field, decodeText(bytes, `The field "${field}"`, type.charset ?? charset)]);
      continue;
    }
    // A file input that was left empty is sent with neither a name nor bytes.
    const sent = fileName ? reader.content() : await unlessEmpty(reader.content());
    if (!sent) continue;
    if (++counts.files > MAX_FILES) throw tooMany(MAX_FILES, 'files');
    const content = isBase64 ? await readWhole(sent, true) : sent;
    await keep({ name: fileName ?? '', mediaType: type.essence, content }, field ?? '');
  }
  return fields;
}
