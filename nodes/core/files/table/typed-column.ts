import { type CellType, type Conventions, readColumn } from '../../../../lib/written/columns.ts';
import { FileFault } from '../../../kit/files/isolated/protocol.ts';
import { type Cell, quoted } from './grid.ts';

export type ColumnType = 'text' | CellType;

export interface Column {
  name: string;
  cells: Cell[];
  /** Of each cell, as a spreadsheet shows it. */
  rowNumbers: number[];
}

export function typedCells(
  { name, cells, rowNumbers }: Column,
  type: ColumnType,
  conventions: Conventions,
): Cell[] {
  if (type === 'text') return cells.map((cell) => String(cell ?? ''));
  const read = readColumn(cells, type, conventions);
  if ('values' in read) return read.values;
  const { at, reason } = read;
  throw new FileFault(
    `has ${quoted(cells[at] ?? '')} in row ${rowNumbers[at]}, column ${quoted(name)}, which ${reason}`,
  );
}
