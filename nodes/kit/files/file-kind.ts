import { mediaTypeOfName, UNKNOWN_MEDIA_TYPE } from '@/lib/file-names';
import type { FileHandle } from '@/model/run';

export type FileKind = 'pdf' | 'image' | 'zip' | 'old office';

const SIGNATURES: [FileKind, RegExp][] = [
  ['image', /^(89504e47|ffd8ff|49492[ab]00|4d4d002[ab]|474946383[79]61|52494646.{8}57454250)/],
  ['zip', /^504b0(304|506)/],
  ['old office', /^d0cf11e0/],
];

/** What a file is by its first bytes, which are right more often than its name or type. Text has no kind. */
export function kindOf(bytes: Buffer): FileKind | undefined {
  const start = bytes.toString('hex', 0, 12);
  const [kind] = SIGNATURES.find(([, signature]) => signature.test(start)) ?? [];
  // Readers allow other bytes before a PDF's header.
  return kind ?? (/(^|[\r\n\xbf])\s*%PDF-\d/.test(bytes.toString('latin1', 0, 1024)) ? 'pdf' : undefined);
}

// What a file says that it is, by its media type or its name.

function says({ name, mediaType }: FileHandle, types: RegExp): boolean {
  return types.test(mediaType) || types.test(mediaTypeOfName(name));
}

export function isOfUnknownKind({ name, mediaType }: FileHandle): boolean {
  return mediaType === UNKNOWN_MEDIA_TYPE && mediaTypeOfName(name) === UNKNOWN_MEDIA_TYPE;
}

export function isPlainText({ name }: FileHandle): boolean {
  return mediaTypeOfName(name) === 'text/plain';
}

export function isDocument(file: FileHandle): boolean {
  return says(file, /^(application\/pdf|image\/(png|jpeg|tiff|gif|webp))$/);
}

export function isTable(file: FileHandle): boolean {
  return says(file, /^text\/(csv|tab-separated-values|plain)$|spreadsheetml\.sheet$|\.ms-excel/);
}

export function isMail(file: FileHandle): boolean {
  return says(file, /^message\/rfc822$/);
}
