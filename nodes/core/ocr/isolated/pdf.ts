import { fileURLToPath } from 'node:url';
import { createCanvas } from '@napi-rs/canvas';
import { getDocument, OPS, type PDFPageProxy, Util } from 'pdfjs-dist/legacy/build/pdf.mjs';
import sharp from 'sharp';
import { FileFault } from '../../../kit/files/isolated/protocol.ts';
import { type Fragment, linesOf } from './layout.ts';
import { type Picture, pictureOf, WORKING_PIXELS } from './picture.ts';
import type { Source, SourcePage } from './source.ts';

const DOTS_PER_POINT = 300 / 72;
const PICTURE_OPERATIONS = new Set([
  OPS.paintImageXObject,
  OPS.paintImageMaskXObject,
  OPS.paintInlineImageXObject,
]);

function packaged(folder: string): string {
  return fileURLToPath(new URL(`${folder}/`, import.meta.resolve('pdfjs-dist/package.json')));
}

function cannotRead(error: Error): never {
  if (error.name === 'PasswordException') throw new FileFault('is encrypted. Save it without its password.');
  throw new FileFault(`is a damaged PDF, or was cut short: ${error.message}`);
}

/** Each fragment is placed along its own direction of writing, so a page that lies on its side reads the same. */
async function ownFragments(page: PDFPageProxy): Promise<Fragment[]> {
  const { transform } = page.getViewport({ scale: 1 });
  const { items } = await page.getTextContent();
  return items.flatMap((item) => {
    if (!('str' in item) || item.str.trim() === '') return [];
    const [a = 1, b = 0, c = 0, d = 1, x = 0, y = 0]: number[] = Util.transform(transform, item.transform);
    const quarter = (Math.round(Math.atan2(b, a) / (Math.PI / 2)) + 4) % 4;
    const [cos, sin] = [Math.cos((quarter * Math.PI) / 2), Math.sin((quarter * Math.PI) / 2)];
    const left = x * cos + y * sin;
    const baseline = y * cos - x * sin + quarter * 1e6;
    return [{ text: item.str, left, right: left + item.width, baseline, height: Math.hypot(c, d) }];
  });
}

/** What is typed into a form is no part of the page's content. */
async function formFragments(page: PDFPageProxy): Promise<Fragment[]> {
  const viewport = page.getViewport({ scale: 1 });
  return (await page.getAnnotations()).flatMap(({ fieldType, fieldValue, rect, hidden, password }) => {
    const text =
      ['Tx', 'Ch'].includes(fieldType) && !hidden && !password ? [fieldValue ?? ''].flat().join(', ') : '';
    if (text.trim() === '') return [];
    const [left, bottom] = viewport.convertToViewportPoint(rect[0], rect[1]);
    const [right, top] = viewport.convertToViewportPoint(rect[2], rect[3]);
    const height = Math.min(Math.abs(bottom - top), 12);
    return [{ text, left, right, baseline: (top + bottom) / 2 + height / 3, height }];
  });
}

async function draw(page: PDFPageProxy): Promise<Picture> {
  const points = page.getViewport({ scale: 1 });
  const scale = Math.min(DOTS_PER_POINT, Math.sqrt(WORKING_PIXELS / (points.width * points.height)));
  const viewport = page.getViewport({ scale });
  const [width, height] = [Math.ceil(viewport.width), Math.ceil(viewport.height)];
  const canvas = createCanvas(width, height);
  await page.render({ canvas: canvas as unknown as HTMLCanvasElement, viewport }).promise;
  return pictureOf(sharp(canvas.data(), { raw: { width, height, channels: 4 } }));
}

async function sourcePage(page: PDFPageProxy): Promise<SourcePage> {
  return {
    ownLines: linesOf([...(await ownFragments(page)), ...(await formFragments(page))]),
    hasPictures: async () =>
      (await page.getOperatorList().catch(cannotRead)).fnArray.some((each) => PICTURE_OPERATIONS.has(each)),
    draw: () => draw(page).catch(cannotRead),
    release: () => void page.cleanup(),
  };
}

export async function openPdf(bytes: Uint8Array): Promise<Source> {
  const pdf = await getDocument({
    data: new Uint8Array(bytes),
    // The decoders for what scanners write: CCITT, JBIG2 and JPEG 2000.
    wasmUrl: packaged('wasm'),
    cMapUrl: packaged('cmaps'),
    standardFontDataUrl: packaged('standard_fonts'),
  }).promise.catch(cannotRead);
  return {
    pageCount: pdf.numPages,
    page: (number) => pdf.getPage(number).then(sourcePage).catch(cannotRead),
  };
}
