const MAX_NAME_LENGTH = 255;

export const UNKNOWN_MEDIA_TYPE = 'application/octet-stream';

const OFFICE = 'application/vnd.openxmlformats-officedocument';

const MEDIA_TYPES: ReadonlyMap<string, string> = new Map([
  ['csv', 'text/csv'],
  ['docx', `${OFFICE}.wordprocessingml.document`],
  ['eml', 'message/rfc822'],
  ['gif', 'image/gif'],
  ['gz', 'application/gzip'],
  ['html', 'text/html'],
  ['jpg', 'image/jpeg'],
  ['jpeg', 'image/jpeg'],
  ['json', 'application/json'],
  ['pdf', 'application/pdf'],
  ['png', 'image/png'],
  ['svg', 'image/svg+xml'],
  ['tif', 'image/tiff'],
  ['tiff', 'image/tiff'],
  ['tsv', 'text/tab-separated-values'],
  ['txt', 'text/plain'],
  ['webp', 'image/webp'],
  ['xls', 'application/vnd.ms-excel'],
  ['xlsx', `${OFFICE}.spreadsheetml.sheet`],
  ['xml', 'application/xml'],
  ['zip', 'application/zip'],
]);

export function mediaTypeOfName(name: string): string {
  return MEDIA_TYPES.get(/\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? '') ?? UNKNOWN_MEDIA_TYPE;
}

function defaultName(mediaType: string): string {
  const [extension] = [...MEDIA_TYPES].find(([, type]) => type === mediaType) ?? [];
  return extension ? `file.${extension}` : 'file';
}

/**
 * A sender's name for a file, without its folders and without the control characters that can disguise an
 * extension. It is composed, since macOS sends an accent apart from its letter. A long one keeps its end.
 */
export function cleanFileName(given: string, mediaType: string): string {
  const name = (given.split(/[/\\]/).at(-1) ?? '')
    .replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, '')
    .normalize()
    .trim();
  return /^\.*$/.test(name) ? defaultName(mediaType) : [...name].slice(-MAX_NAME_LENGTH).join('');
}
