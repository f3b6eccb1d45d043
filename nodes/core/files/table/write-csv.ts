import { setImmediate } from 'node:timers/promises';
import { stringify } from 'csv-stringify/sync';
import { defused } from '@/lib/csv/formulas';
import { isNumeric } from '@/lib/long-number';
import type { DecimalMark } from '@/lib/written/numbers';
import { plainDecimal } from '@/nodes/kit/plain-decimal';
import type { Cell } from './grid';

interface CsvOptions {
  delimiter: string;
  decimalMark: DecimalMark;
  byteOrderMark: boolean;
}

const ROWS_AT_A_TIME = 2_000;
/** Quoted too, since a spreadsheet that splits by another separator would find a new cell, and a formula, after one. */
const ANY_SEPARATOR = /[,;\t\r\n]/;

function textOf(cell: Cell, decimalMark: DecimalMark): string {
  return isNumeric(cell) ? plainDecimal(cell).replace('.', decimalMark) : defused(String(cell ?? ''));
}

export async function* csvBytes(
  rows: Cell[][],
  { delimiter, decimalMark, byteOrderMark }: CsvOptions,
): AsyncGenerator<Uint8Array> {
  if (byteOrderMark) yield Buffer.from('\ufeff');
  for (let start = 0; start < rows.length; start += ROWS_AT_A_TIME) {
    const some = rows
      .slice(start, start + ROWS_AT_A_TIME)
      .map((row) => row.map((cell) => textOf(cell, decimalMark)));
    yield Buffer.from(stringify(some, { delimiter, record_delimiter: '\r\n', quoted_match: ANY_SEPARATOR }));
    await setImmediate();
  }
}
