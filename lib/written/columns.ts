import { isNumeric, type Numeric } from '../long-number.ts';
import { DATE_ORDERS, type DateOrder, isZeroDate, readDate } from './dates.ts';
import { DECIMAL_MARKS, type DecimalMark, readWrittenNumber } from './numbers.ts';
import { type Reading, settle } from './readings.ts';

export type Cell = string | Numeric | boolean | null;
export type CellType = 'number' | 'boolean' | 'date';

export interface Conventions {
  decimalMark?: DecimalMark | undefined;
  /** 1.234 is then a fraction, unless its column shows otherwise. 1,234 is still in doubt. */
  pointIsLikely?: boolean;
  dateOrder?: DateOrder | undefined;
}

/** `reason` goes on from the cell's value, as in "is not a date." */
export type ReadColumn = { values: Cell[] } | { at: number; reason: string };

const MAX_CELL_LENGTH = 100;
const NO_VALUE = /^(#?n\/a|null|nan|[-–—])?$/i;
const TRUE = /^(true|t|yes|y|on|1|x|wahr|ja|vrai|oui)$/i;
const FALSE = /^(false|f|no|n|off|0|falsch|nein|faux|non)$/i;
const TYPE_IN_WORDS: Record<CellType, string> = {
  number: 'a number',
  date: 'a date',
  boolean: 'true or false',
};

function readingsOf(type: CellType, { decimalMark, dateOrder }: Conventions): Reading<string, Cell>[] {
  if (type === 'boolean') return [(text) => TRUE.test(text) || (FALSE.test(text) ? false : undefined)];
  if (type === 'number')
    return (decimalMark ? [decimalMark] : DECIMAL_MARKS).map(
      (mark) => (text) => readWrittenNumber(text, mark),
    );
  return (dateOrder ? [dateOrder] : DATE_ORDERS).map(
    (order) => (text) => (isZeroDate(text) ? null : readDate(text, order)),
  );
}

/** Gives a column's cells their type, or says which cell stands in the way. Dates become ISO 8601 text. */
export function readColumn(cells: Cell[], type: CellType, conventions: Conventions): ReadColumn {
  const settled = settle(
    cells,
    readingsOf(type, conventions).map((read) => (cell: Cell) => {
      if (cell === null || (isNumeric(cell) ? 'number' : typeof cell) === type) return cell;
      const text = String(cell).trim();
      if (NO_VALUE.test(text)) return null;
      return text.length > MAX_CELL_LENGTH ? undefined : read(text);
    }),
  );
  if ('values' in settled) return settled;
  const { at } = settled;
  if (settled.fault !== 'ambiguous') {
    const isOddOneOut = settled.fault === 'inconsistent';
    return {
      at,
      reason: isOddOneOut ? 'is written unlike the rows above.' : `is not ${TYPE_IN_WORDS[type]}.`,
    };
  }
  if (type === 'number' && conventions.pointIsLikely && cells.some((cell) => String(cell).includes('.')))
    return readColumn(cells, type, { decimalMark: '.' });
  const option = type === 'number' ? 'decimalMark' : 'dateOrder';
  return { at, reason: `could be ${settled.candidates.join(' or ')}. Set "${option}".` };
}
