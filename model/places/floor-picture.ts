import type { Point } from '@/lib/geometry';

/** `x` and `y` are those of its bottom left corner, and all are in metres. */
export interface PictureFrame extends Point {
  width: number;
  height: number;
}

export const MAX_PICTURE_BYTES = 2 * 1024 * 1024;
