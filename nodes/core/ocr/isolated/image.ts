import sharp from 'sharp';
import { FileFault } from '../../../kit/files/isolated/protocol.ts';
import { MAX_PIXELS, type Picture, pictureOf, WORKING_PIXELS } from './picture.ts';
import type { Source } from './source.ts';

/** Text on a screenshot is too small for Tesseract until it is doubled. */
const SMALL_PIXELS = 1_500_000;

function damaged(): never {
  throw new FileFault('is a damaged image, or was cut short.');
}

async function draw(bytes: Uint8Array, page: number): Promise<Picture> {
  const image = sharp(bytes, { page, autoOrient: true, limitInputPixels: false, failOn: 'error' });
  const { width, height } = (await image.metadata().catch(damaged)).autoOrient;
  const pixels = width * height;
  if (pixels > MAX_PIXELS)
    throw new FileFault(`has ${width} × ${height} pixels, and the limit is ${MAX_PIXELS / 1e6} million.`);
  const scale = pixels < SMALL_PIXELS ? 2 : Math.min(1, Math.sqrt(WORKING_PIXELS / pixels));
  return pictureOf(image.resize({ width: Math.ceil(width * scale) })).catch(damaged);
}

export async function openImage(bytes: Uint8Array): Promise<Source> {
  const { format, pages = 1 } = await sharp(bytes, { limitInputPixels: false }).metadata().catch(damaged);
  return {
    // The frames of an animation are not pages.
    pageCount: format === 'tiff' ? pages : 1,
    page: async (number) => ({
      ownLines: [],
      hasPictures: async () => true,
      draw: () => draw(bytes, number - 1),
    }),
  };
}
