import { type DateOrder, readDate } from '../../../model/written/dates.ts';
import { FileFault } from '../isolated/protocol.ts';
import { type Cell, isEmpty, quoted } from './grid.ts';
import { type DecimalMark, readNumber } from './numbers.ts';

export type ColumnType = 'text' | 'number' | 'boolean' | 'date';

export interface Conventions {
  decimalMark?: DecimalMark | undefined;
  /** 1.234 is then a fraction, unless its column shows otherwise. 1,234 is still in doubt. */
  pointIsLikely?: boolean;
  dateOrder?: DateOrder | undefined;
}

export interface Column {
  name: string;
  cells: Cell[];
  /** Of each cell, as a spreadsheet shows it. */
  rowNumbers: number[];
}

/** One way to read a cell. It gives undefined for a cell that cannot be read so. */
type Reading = (text: string) => Cell | undefined;

const LONGEST_VALUE = 100;
const NO_VALUE = /^(#?n\/a|null|nan|[-–—])$/i;
const TRUE = /^(true|t|yes|y|1|x|wahr|ja|vrai|oui)$/i;
const FALSE = /^(false|f|no|n|0|falsch|nein|faux|non)$/i;

function readingsOf(type: Exclude<ColumnType, 'text'>, { decimalMark, dateOrder }: Conventions): Reading[] {
  if (type === 'boolean') return [(text) => TRUE.test(text) || (FALSE.test(text) ? false : undefined)];
  if (type === 'number') {
    const marks: DecimalMark[] = decimalMark ? [decimalMark] : ['.', ','];
    return marks.map((mark) => (text) => readNumber(text, mark));
  }
  const orders: DateOrder[] = dateOrder ? [dateOrder] : ['dmy', 'mdy'];
  return orders.map((order) => (text) => readDate(text, order));
}

/**
 * Gives a column its type. The whole column is read in each way that it might be written, so that one clear value,
 * such as 31/01/2026, settles the others. If two ways fit and disagree, nothing is guessed.
 */
export function typedCells(
  { name, cells, rowNumbers }: Column,
  type: ColumnType,
  conventions: Conventions,
): Cell[] {
  if (type === 'text') return cells.map((cell) => String(cell ?? ''));
  const readCell = (cell: Cell, read: Reading): Cell | undefined => {
    if (isEmpty(cell) || NO_VALUE.test(String(cell))) return null;
    if (typeof cell === type) return cell;
    return String(cell).length > LONGEST_VALUE ? undefined : read(String(cell).trim());
  };
  const results = readingsOf(type, conventions).map((read) => cells.map((cell) => readCell(cell, read)));
  const place = (at: number): string =>
    `has ${quoted(cells[at] ?? '')} in row ${rowNumbers[at]}, column ${quoted(name)}`;

  const [one, other] = results.filter((result): result is Cell[] => !result.includes(undefined));
  if (!one) {
    const at = Math.max(...results.map((result) => result.indexOf(undefined)));
    const isOddOneOut = results.some((result) => result[at] !== undefined);
    const wanted = {
      number: /\d{16}/.test(String(cells[at])) ? 'a number that can be held exactly' : 'a number',
      date: 'a date',
      boolean: 'true or false',
    }[type];
    throw new FileFault(
      `${place(at)}, which is ${isOddOneOut ? 'written unlike the rows above' : `not ${wanted}`}.`,
    );
  }
  const isSettled = (cell: Cell | undefined): boolean =>
    type === 'number' && conventions.pointIsLikely === true && String(cell).includes('.');
  const at = other && !cells.some(isSettled) ? one.findIndex((value, index) => value !== other[index]) : -1;
  if (at < 0) return one;
  const option = type === 'number' ? 'decimalMark' : 'dateOrder';
  throw new FileFault(`${place(at)}, which could be ${one[at]} or ${other?.[at]}. Set "${option}".`);
}
