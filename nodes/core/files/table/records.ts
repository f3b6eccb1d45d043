import type { Conventions } from '../../../../lib/written/columns.ts';
import { FileFault } from '../../../kit/files/isolated/protocol.ts';
import { findHeader } from './find-header.ts';
import { type Cell, columnLetters, filledIn, type Grid, isEmpty, quoted } from './grid.ts';
import { endsWithTotals } from './totals.ts';
import { type ColumnType, typedCells } from './typed-column.ts';

export interface RecordOptions extends Conventions {
  /** From 1, or 0 for none. */
  headerRow?: number | undefined;
  /** Without it, a last row of totals is left out. */
  footerRows?: number | undefined;
  columns: { name: string; type: ColumnType }[];
  skip: number;
  take?: number | undefined;
}

export interface Records {
  names: string[];
  /** The cells of each column. */
  columns: Cell[][];
  headerRow: number;
  footerRows: number;
  /** Before `skip` and `take`. */
  totalRows: number;
}

const MAX_COLUMNS = 1_000;

function nameIn(cell: Cell | undefined): string {
  return String(cell ?? '')
    .normalize()
    .replace(/\s+/g, ' ')
    .trim();
}

/** A name that comes again gets a number, as in `price_2`. */
function distinct(names: string[]): string[] {
  const taken = new Set(names);
  return names.map((name, at) => {
    if (names.indexOf(name) === at) return name;
    let number = 2;
    while (taken.has(`${name}_${number}`)) number += 1;
    taken.add(`${name}_${number}`);
    return `${name}_${number}`;
  });
}

/** The indexes of the rows that hold data. A report that was printed in pages repeats its header. */
function dataRows(grid: Grid, headerAt: number): number[] {
  const header = grid[headerAt] ?? [];
  const repeatsHeader = (row: Cell[]): boolean =>
    header.length > 1 && header.every((cell, at) => (row[at] ?? '') === (cell ?? ''));
  const indexes: number[] = [];
  for (const [index, row] of grid.entries())
    if (index > headerAt && filledIn(row) > 0 && !repeatsHeader(row)) indexes.push(index);
  return indexes;
}

/** The indexes of the columns that have a name or any data. */
function usedColumns(grid: Grid, header: Cell[] | undefined, indexes: number[]): number[] {
  const used = new Set(header?.flatMap((cell, at) => (isEmpty(cell) ? [] : [at])));
  for (const index of indexes) {
    for (const [at, cell] of (grid[index] ?? []).entries()) {
      if (used.has(at) || isEmpty(cell)) continue;
      if (header && at >= header.length) {
        const advice = 'Put a value that holds the separator in quotes, or set "delimiter" or "headerRow".';
        throw new FileFault(`has more cells in row ${index + 1} than its header has names. ${advice}`);
      }
      used.add(at);
    }
  }
  if (used.size > MAX_COLUMNS)
    throw new FileFault(`has ${used.size} columns, and the limit is ${MAX_COLUMNS}.`);
  return [...used].sort((a, b) => a - b);
}

/** Gives each column that the author has named their spelling, whatever its case in the file. */
function typesByName(
  names: string[],
  wanted: RecordOptions['columns'],
): Map<number, RecordOptions['columns'][number]> {
  const folded = names.map((name) => name.toLowerCase());
  return new Map(
    wanted.map((column) => {
      const name = nameIn(column.name);
      const at = names.includes(name) ? names.indexOf(name) : folded.indexOf(name.toLowerCase());
      if (at >= 0) return [at, column];
      throw new FileFault(
        `has no column ${quoted(name)}. It has ${names.slice(0, 30).map(quoted).join(', ')}.`,
      );
    }),
  );
}

/** `blank` is what a cell holds that its row leaves out. */
export function recordsOf(grid: Grid, blank: Cell, options: RecordOptions): Records {
  const { headerRow = findHeader(grid) + 1, skip, take = Number.POSITIVE_INFINITY } = options;
  if (grid.every((row) => filledIn(row) === 0))
    return { names: [], columns: [], headerRow: 0, footerRows: 0, totalRows: 0 };
  const header = grid[headerRow - 1];
  if (headerRow > 0 && filledIn(header ?? []) === 0)
    throw new FileFault(
      `has nothing in row ${headerRow}. Set "headerRow" to the row that names the columns.`,
    );

  const belowHeader = dataRows(grid, headerRow - 1);
  const { footerRows = endsWithTotals(grid, belowHeader) ? 1 : 0 } = options;
  const indexes = belowHeader.slice(0, Math.max(belowHeader.length - footerRows, 0));
  const rowNumbers = indexes.map((index) => index + 1);
  const used = usedColumns(grid, header, indexes);
  const found = distinct(used.map((at) => nameIn(header?.[at]) || columnLetters(at)));
  const typed = typesByName(found, options.columns);
  const names = found.map((name, position) => typed.get(position)?.name ?? name);
  const columns = used.map((at, position) => {
    const type = typed.get(position)?.type;
    const cellsOf = (some: number[]): Cell[] => some.map((index) => grid[index]?.[at] ?? blank);
    if (!type) return cellsOf(indexes.slice(skip, skip + take));
    const column = { name: names[position] ?? '', cells: cellsOf(indexes), rowNumbers };
    return typedCells(column, type, options).slice(skip, skip + take);
  });
  return { names, columns, headerRow, footerRows, totalRows: indexes.length };
}
