import { FileFault } from '../../../kit/files/isolated/protocol.ts';
import { type Line, tablesOf, textOf } from './layout.ts';
import { type Language, recogniser } from './recognise.ts';
import type { SourcePage } from './source.ts';

export type OcrMethod = 'auto' | 'text' | 'ocr';

export interface PagesRequest {
  bytes: Uint8Array;
  kind: 'pdf' | 'image';
  method: OcrMethod;
  language: Language;
  firstPage: number;
  lastPage: number;
}

type Page = {
  page: number;
  text: string;
  /** Whether the text is the file's own, or was recognised. */
  method: 'text' | 'ocr';
  /** From 0 to 100, for recognised text. */
  confidence: number | null;
};

type Table = { page: number; rows: string[][] };

export interface Pages {
  pages: Page[];
  tables: Table[];
  pageCount: number;
}

type Reading = Pick<Page, 'method' | 'confidence'> & { lines: Line[] };

const MAX_PAGES = 500;
const MAX_SCANNED_PAGES = 100;
/** Less text than this, on a page with a picture, may be only a scanner's stamp. */
const STAMP_CHARACTERS = 200;
/** What a font gives that does not say which letters it draws. */
const NO_LETTERS = /[\p{Co}\p{Cn}\ufffd]|[^\P{Cc}\n]/gu;

async function readPage(
  page: SourcePage,
  method: OcrMethod,
  recognise: () => Promise<Reading>,
): Promise<Reading> {
  const own: Reading = { lines: page.ownLines, method: 'text', confidence: null };
  if (method === 'text') return own;
  const text = textOf(own.lines);
  const isGarbled = text.replace(NO_LETTERS, '').length < text.length * 0.7;
  if (method === 'ocr' || text === '' || isGarbled) return recognise();
  if (text.length >= STAMP_CHARACTERS || !(await page.hasPictures())) return own;
  const recognised = await recognise();
  return textOf(recognised.lines).length > text.length * 1.5 ? recognised : own;
}

function tooManyPages(count: string, limit: number): FileFault {
  return new FileFault(
    `has ${count}, and the limit is ${limit} a step. Read it in parts, with "firstPage" and "lastPage".`,
  );
}

export default async function readPages(request: PagesRequest): Promise<Pages> {
  const { bytes, kind, method, firstPage } = request;
  const open = kind === 'pdf' ? (await import('./pdf.ts')).openPdf : (await import('./image.ts')).openImage;
  const source = await open(bytes);
  const { pageCount } = source;
  const lastPage = Math.min(request.lastPage, pageCount);
  if (firstPage > pageCount) throw new FileFault(`has no page ${firstPage}: its last is ${pageCount}.`);
  const maxPages = kind === 'image' || method === 'ocr' ? MAX_SCANNED_PAGES : MAX_PAGES;
  if (lastPage - firstPage >= maxPages) throw tooManyPages(`${pageCount} pages`, maxPages);

  const recognise = recogniser(request.language);
  const result: Pages = { pages: [], tables: [], pageCount };
  let scanned = 0;
  for (let page = firstPage; page <= lastPage; page += 1) {
    const sourcePage = await source.page(page);
    const { lines, ...how } = await readPage(sourcePage, method, async () => {
      scanned += 1;
      if (scanned > MAX_SCANNED_PAGES) throw tooManyPages('too many scanned pages', MAX_SCANNED_PAGES);
      return { ...(await recognise(await sourcePage.draw())), method: 'ocr' };
    });
    sourcePage.release?.();
    result.pages.push({ page, text: textOf(lines), ...how });
    result.tables.push(...tablesOf(lines).map((rows) => ({ page, rows })));
  }
  return result;
}
