import type { Cell } from '../../../../lib/written/columns.ts';

export type { Cell };

/** Rows as a spreadsheet would show them, empty ones included, so that an index gives a row's number. */
export type Grid = Cell[][];

const FIGURES = /^[-+(€$£]*\d[\d\s.,:/T%)€-]*$/;

export function isEmpty(cell: Cell | undefined): cell is '' | null | undefined {
  return cell === null || cell === undefined || (typeof cell === 'string' && cell.trim() === '');
}

/** It looks like a number or a date. */
export function isFigure(cell: Cell | undefined): boolean {
  return !isEmpty(cell) && FIGURES.test(String(cell));
}

export function filledIn(row: Cell[]): number {
  return row.reduce<number>((count, cell) => count + (isEmpty(cell) ? 0 : 1), 0);
}

/** A, B and so on to Z, then AA. */
export function columnLetters(index: number): string {
  return (
    (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26))
  );
}

export function quoted(cell: Cell): string {
  const text = String(cell);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
