import type { Worker as Tesseract } from 'tesseract.js';
import { type Line, lineOf } from './layout.ts';
import { bleached, imageOf, type Picture, pictureOf, withoutRules } from './picture.ts';
import { straightened } from './straighten.ts';

export interface Language {
  code: string;
  /** The folder with its trained data. Given a folder, Tesseract downloads nothing. */
  folder: string;
}

export interface Recognised {
  lines: Line[];
  /** From 0 to 100. */
  confidence: number;
}

const SURELY_UPRIGHT = 60;
/** By how much a turned page must read better. */
const CLEAR_GAIN = 15;
const STRAY_RULE = /^[|¦_]*$/;

async function startTesseract({ code, folder }: Language): Promise<Tesseract> {
  const { createWorker, OEM } = await import('tesseract.js');
  return createWorker(code, OEM.LSTM_ONLY, { langPath: folder, cacheMethod: 'none' });
}

async function readAsItLies(tesseract: Tesseract, picture: Picture): Promise<Recognised> {
  const png = await imageOf(picture).png({ compressionLevel: 1 }).toBuffer();
  const { data } = await tesseract.recognize(png, {}, { blocks: true, text: true });
  const lines = (data.blocks ?? [])
    .flatMap(({ paragraphs }) => paragraphs.flatMap((paragraph) => paragraph.lines))
    .map(({ words, baseline, rowAttributes }) => {
      const place = { baseline: baseline.y0, height: rowAttributes.rowHeight };
      const fragments = words
        .filter(({ text }) => !STRAY_RULE.test(text.trim()))
        .map(({ text, bbox }) => ({ text, left: bbox.x0, right: bbox.x1, ...place }));
      return lineOf(fragments, { areWords: true });
    });
  return { lines: lines.filter(({ cells }) => cells.length > 0), confidence: data.confidence };
}

/** Gives the function that reads a page, whichever way up it was scanned. Tesseract starts at its first call. */
export function recogniser(language: Language): (picture: Picture) => Promise<Recognised> {
  let tesseract: Tesseract | undefined;
  return async (scan) => {
    tesseract ??= await startTesseract(language);
    const picture = withoutRules(await straightened(bleached(scan)));
    const asScanned = await readAsItLies(tesseract, picture);
    if (asScanned.confidence >= SURELY_UPRIGHT || asScanned.lines.length === 0) return asScanned;
    for (const degrees of [180, 90, 270]) {
      const turned = await readAsItLies(tesseract, await pictureOf(imageOf(picture).rotate(degrees)));
      if (turned.confidence >= Math.max(SURELY_UPRIGHT, asScanned.confidence + CLEAR_GAIN)) return turned;
    }
    return asScanned;
  };
}
