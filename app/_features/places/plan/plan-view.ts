import { boundsOf, type Point } from '@/lib/geometry';

export interface Size {
  width: number;
  height: number;
}

/** Which part of a floor is shown. */
export interface View {
  centre: Point;
  metresPerPixel: number;
}

const EMPTY_FLOOR = [
  { x: 0, y: 0 },
  { x: 20, y: 12 },
];
const MARGIN_PIXELS = 56;
const MIN_SPAN_METRES = 10;

export function fitted(points: readonly Point[], { width, height }: Size): View {
  const { left, right, bottom, top } = boundsOf(points.length > 0 ? points : EMPTY_FLOOR);
  const across = (metres: number, pixels: number): number =>
    Math.max(metres, MIN_SPAN_METRES) / Math.max(pixels - 2 * MARGIN_PIXELS, MARGIN_PIXELS);
  return {
    centre: { x: (left + right) / 2, y: (bottom + top) / 2 },
    metresPerPixel: Math.max(across(right - left, width), across(top - bottom, height)),
  };
}

/** `pixel` counts from the top left corner. */
export function pointAt({ centre, metresPerPixel }: View, { width, height }: Size, pixel: Point): Point {
  return {
    x: centre.x + (pixel.x - width / 2) * metresPerPixel,
    y: centre.y - (pixel.y - height / 2) * metresPerPixel,
  };
}

/** A factor above 1 shows more. The point `about` stays where it is on the screen. */
export function zoomed({ centre, metresPerPixel }: View, factor: number, about = centre): View {
  const next = Math.min(50, Math.max(0.001, metresPerPixel * factor));
  const ratio = next / metresPerPixel;
  return {
    centre: { x: about.x + (centre.x - about.x) * ratio, y: about.y + (centre.y - about.y) * ratio },
    metresPerPixel: next,
  };
}

/** Moves the floor right and down by that many pixels. */
export function panned({ centre, metresPerPixel }: View, right: number, down: number): View {
  return {
    centre: { x: centre.x - right * metresPerPixel, y: centre.y + down * metresPerPixel },
    metresPerPixel,
  };
}

/** The smallest round length, 1, 2 or 5 times a power of ten, that is at least this long. */
export function roundLength(metres: number): number {
  const power = 10 ** Math.floor(Math.log10(metres));
  return ([1, 2, 5].find((digit) => digit * power >= metres) ?? 10) * power;
}
