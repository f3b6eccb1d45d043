import { FileFault } from '../../../kit/files/isolated/protocol.ts';
import { type Cell, filledIn, type Grid, isEmpty, isFigure } from './grid.ts';

interface Row {
  index: number;
  cells: Cell[];
  filled: number;
}

const SAMPLE_ROWS = 100;
const LABEL_OR_COMMENT = /^(#|\/\/)\s*\S|:$/;

/** It has words above a column of figures. */
function standsOut({ cells }: Row, below: Row[]): boolean {
  const headsFigures = (cell: Cell, at: number): boolean => {
    const column = below.map((row) => row.cells[at]).filter((each) => !isEmpty(each));
    return !isEmpty(cell) && !isFigure(cell) && column.length > 0 && column.every(isFigure);
  };
  return cells.some(headsFigures);
}

function ambiguous(one: Row, other: Row): FileFault {
  return new FileFault(
    `could have its header in row ${one.index + 1} or in row ${other.index + 1}. Set "headerRow".`,
  );
}

/** Whether a row is a title, a comment or a line such as "Printed: Monday". `width` is how many cells a full row fills. */
function isPreamble(row: Row, below: Row[], width: number): boolean {
  const at = below.findIndex(({ filled }) => filled >= width);
  const full = below[at];
  if (!full) return false;
  const isSetApart = full.index - row.index > at + 1;
  const fullStandsOut = standsOut(full, below.slice(at + 1));
  const isLabel = LABEL_OR_COMMENT.test(String(row.cells.find((cell) => !isEmpty(cell))));
  if (row.filled >= width) return (isSetApart || isLabel) && fullStandsOut;

  if (isLabel || fullStandsOut) return true;
  // A column of row numbers often has no name.
  if (row.filled === width - 1 && isEmpty(row.cells[0]) && !isEmpty(full.cells[0])) return false;
  if (row.filled === 1 && (at > 0 || !full.cells.every((cell) => isEmpty(cell) || isFigure(cell))))
    return true;
  if (row.filled > 1 && full.cells.some(isFigure)) return at > 0 && (below[0]?.filled ?? 0) >= row.filled;
  if (isSetApart) return true;
  throw ambiguous(row, full);
}

/** The index of the row that names the columns, or -1 if all rows are empty. */
export function findHeader(grid: Grid): number {
  const rows: Row[] = [];
  for (const [index, cells] of grid.entries()) {
    const filled = filledIn(cells);
    if (filled > 0 && rows.push({ index, cells, filled }) === SAMPLE_ROWS) break;
  }
  // One row that is wider than all others may be a faulty one.
  const [widest = 0, nextWidest = 0] = rows.map(({ filled }) => filled).sort((a, b) => b - a);
  const width = Math.max(nextWidest, Math.min(widest, 2));
  const header = rows.find((row, at) => !isPreamble(row, rows.slice(at + 1), width));
  const [first] = rows;
  // Or else it is a file of one column, whose last value happens to hold a separator.
  if (first && header && header !== first && header === rows.at(-1)) throw ambiguous(first, header);
  return header?.index ?? -1;
}
