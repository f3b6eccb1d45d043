import { DARK, imageOf, type Picture, pictureOf } from './picture.ts';

const MAX_TENTHS_OF_A_DEGREE = 50;
const MAX_POINTS = 60_000;

function darkPoints({ pixels, width }: Picture): [x: number, y: number][] {
  const darkCount = pixels.reduce((count, shade) => count + (shade < DARK ? 1 : 0), 0);
  const every = Math.ceil(darkCount / MAX_POINTS);
  const points: [number, number][] = [];
  for (let at = 0, seen = 0; at < pixels.length; at += 1)
    if ((pixels[at] ?? 255) < DARK && seen++ % every === 0) points.push([at % width, Math.floor(at / width)]);
  return points;
}

/** How closely the points gather in rows and columns, on a page that is taken to be tilted so. */
function sharpness(points: [number, number][], degrees: number, reach: number): number {
  const slope = Math.tan((degrees * Math.PI) / 180);
  const [rows, columns] = [new Uint32Array(3 * reach), new Uint32Array(3 * reach)];
  let sum = 0;
  for (const [x, y] of points) {
    const [row, column] = [Math.round(reach + y - x * slope), Math.round(reach + x + y * slope)];
    rows[row] = (rows[row] ?? 0) + 1;
    columns[column] = (columns[column] ?? 0) + 1;
    sum += rows[row] + columns[column];
  }
  return sum;
}

/** Takes out a scan's skew, so that its rules lie along rows and columns of pixels, where they can be found. */
export async function straightened(picture: Picture): Promise<Picture> {
  const points = darkPoints(picture);
  const reach = Math.max(picture.width, picture.height);
  let best = { degrees: 0, sharpness: sharpness(points, 0, reach) };
  for (let tenths = -MAX_TENTHS_OF_A_DEGREE; tenths <= MAX_TENTHS_OF_A_DEGREE; tenths += 1) {
    const tried = { degrees: tenths / 10, sharpness: sharpness(points, tenths / 10, reach) };
    if (tried.sharpness > best.sharpness) best = tried;
  }
  if (best.degrees === 0) return picture;
  return pictureOf(imageOf(picture).rotate(-best.degrees, { background: 'white' }));
}
