import { toDouble } from '../../../../lib/long-number.ts';
import { DECIMAL_MARKS, readWrittenNumber } from '../../../../lib/written/numbers.ts';
import { FileFault } from '../../../kit/files/isolated/protocol.ts';
import { type Cell, filledIn, type Grid, isEmpty, isFigure, quoted } from './grid.ts';

const TOTAL = /^((grand )?totals?|sum|(gesamt)?summe|gesamt|totaal|totale):?$/i;
/** The rows are rounded for show, and their total need not be. */
const TOLERANCE = 0.005;

function addsUp(total: Cell, cells: Cell[]): boolean {
  return DECIMAL_MARKS.some((mark) => {
    const amountIn = (cell: Cell): number =>
      typeof cell === 'number' ? cell : toDouble(readWrittenNumber(String(cell), mark) ?? Number.NaN);
    const sum = cells.reduce<number>((soFar, cell) => soFar + (amountIn(cell) || 0), 0);
    return Math.abs(amountIn(total) - sum) <= Math.abs(sum) * TOLERANCE + TOLERANCE;
  });
}

/** Whether the last of these rows holds the totals of the others. A supplier may be called Total, too. */
export function endsWithTotals(grid: Grid, indexes: number[]): boolean {
  const lastIndex = indexes.at(-1) ?? 0;
  const last = grid[lastIndex] ?? [];
  const [label = '', ...figures] = last.filter((cell) => !isEmpty(cell));
  if (indexes.length < 2 || !TOTAL.test(String(label).trim())) return false;
  if (figures.length === 0 || !figures.every(isFigure)) return false;

  const above = indexes.slice(0, -1).map((index) => grid[index] ?? []);
  if (above.every((row) => filledIn(row) > filledIn(last))) return true;
  const columnAt = (at: number): Cell[] => above.map((row) => row[at] ?? null);
  if (last.some((cell, at) => isFigure(cell) && addsUp(cell, columnAt(at)))) return true;
  throw new FileFault(
    `has ${quoted(label)} in row ${lastIndex + 1}, which is not the sum of the rows above. ` +
      'Set "footerRows" to 0 to keep that row, or to 1 to leave it out.',
  );
}
