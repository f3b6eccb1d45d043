import type { Line } from './layout.ts';
import type { Picture } from './picture.ts';

export interface SourcePage {
  /** The text that the file itself holds. */
  ownLines: Line[];
  hasPictures(): Promise<boolean>;
  draw(): Promise<Picture>;
  release?(): void;
}

/** A PDF or an image, as pages that count from 1. */
export interface Source {
  pageCount: number;
  page(number: number): Promise<SourcePage>;
}
