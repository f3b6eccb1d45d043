import sharp, { type Sharp } from 'sharp';

/** One byte a pixel, from 0 for black. */
export interface Picture {
  pixels: Uint8Array;
  width: number;
  height: number;
}

/** The most that a picture in a file may have. */
export const MAX_PIXELS = 100_000_000;
/** A little more than an A4 page at 300 dots an inch. Larger pictures are scaled down to it. */
export const WORKING_PIXELS = 10_000_000;

export const DARK = 150;
const GRAIN = 25;
const SAMPLE_EVERY = 997;

export async function pictureOf(image: Sharp): Promise<Picture> {
  const { data, info } = await image
    .flatten({ background: 'white' })
    .toColourspace('b-w')
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { pixels: data, width: info.width, height: info.height };
}

export function imageOf({ pixels, width, height }: Picture): Sharp {
  return sharp(pixels, { raw: { width, height, channels: 1 } }).toColourspace('b-w');
}

/** Makes the paper white, grain and all, which Tesseract would take for points and commas. */
export function bleached(picture: Picture): Picture {
  const sample = picture.pixels.filter((_, at) => at % SAMPLE_EVERY === 0).sort();
  const white = (sample[sample.length >> 1] ?? 255) - GRAIN;
  if (white <= DARK) return picture;
  return { ...picture, pixels: picture.pixels.map((shade) => Math.min((shade * 255) / white, 255)) };
}

interface Direction {
  lines: number;
  length: number;
  /** How far apart in memory neighbours are. */
  along: number;
  across: number;
}

/** Whitens each dark run that is too long for a letter and too thin for a shaded row. */
function eraseRuns(
  from: Uint8Array,
  to: Uint8Array,
  direction: Direction,
  shortest: number,
  thickest: number,
): void {
  const { lines, length, along, across } = direction;
  const isDark = (at: number): boolean => (from[at] ?? 255) < DARK;
  for (let line = 0; line < lines; line += 1) {
    let run = 0;
    for (let step = 0; step <= length; step += 1) {
      const end = line * across + step * along;
      if (step < length && isDark(end)) {
        run += 1;
        continue;
      }
      for (let back = run >= shortest ? run : 0; back > 0; back -= 1) {
        const at = end - back * along;
        if (isDark(at - thickest * across) || isDark(at + thickest * across)) continue;
        for (let side = -2; side <= 2; side += 1) to[at + side * across] = 255;
      }
      run = 0;
    }
  }
}

/** Tesseract takes the rules of a table for letters, or skips what they enclose. */
export function withoutRules({ pixels, width, height }: Picture): Picture {
  const cleaned = Uint8Array.from(pixels);
  const shortest = Math.max(Math.max(width, height) / 30, 80);
  const thickest = Math.ceil(shortest / 16);
  eraseRuns(pixels, cleaned, { lines: height, length: width, along: 1, across: width }, shortest, thickest);
  if (Math.min(width, height) > 5 * shortest)
    eraseRuns(pixels, cleaned, { lines: width, length: height, along: width, across: 1 }, shortest, thickest);
  return { pixels: cleaned, width, height };
}
