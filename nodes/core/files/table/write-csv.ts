import { setImmediate } from 'node:timers/promises';
import { BYTE_ORDER_MARK, csvLines } from '@/lib/csv/write';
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

function textOf(cell: Cell, decimalMark: DecimalMark): string {
  return isNumeric(cell) ? plainDecimal(cell).replace('.', decimalMark) : String(cell ?? '');
}

export async function* csvBytes(
  rows: Cell[][],
  { delimiter, decimalMark, byteOrderMark }: CsvOptions,
): AsyncGenerator<Uint8Array> {
  if (byteOrderMark) yield Buffer.from(BYTE_ORDER_MARK);
  for (let start = 0; start < rows.length; start += ROWS_AT_A_TIME) {
    const some = rows
      .slice(start, start + ROWS_AT_A_TIME)
      .map((row) => row.map((cell) => textOf(cell, decimalMark)));
    yield Buffer.from(csvLines(some, { delimiter }));
    await setImmediate();
  }
}
