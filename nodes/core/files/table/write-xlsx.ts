import writeWorkbook, { type Cell as SheetCell } from 'write-excel-file/node';
import type { LongNumber } from '../../../../lib/long-number.ts';
import { FileFault } from '../../../kit/files/isolated/protocol.ts';
import { type Cell, quoted } from './grid.ts';

type SheetValue = Exclude<Cell, LongNumber>;

export interface SheetRequest {
  sheet: string;
  /** Without headers, the rows start at the top. */
  headers: string[] | undefined;
  /** For each column, whether text that is a date stays text. */
  isText: boolean[];
  rows: SheetValue[][];
}

const MAX_CELL_LENGTH = 32_767;
const WIDTH = { min: 10, max: 60, sampledRows: 200 };
/** Spreadsheets know no zones, and disagree on the days before March 1900. */
const ZONELESS_DATE = /^(?!1900-0[12])(19|[2-9]\d)\d\d-\d\d-\d\d(T\d\d:\d\d(:\d\d)?)?$/;
/** What XML cannot hold, and the start of what would be taken for an escape. */
const NEEDS_ESCAPE = /(?![\t\n])\p{Cc}|_(?=x[\da-f]{4}_)/giu;

function escaped(character: string): string {
  return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
}

function textCell(text: string): SheetCell & object {
  if (text.length > MAX_CELL_LENGTH)
    throw new FileFault(`cannot hold ${quoted(text)}: a cell takes at most 32,767 characters.`);
  return { type: String, value: text.replace(NEEDS_ESCAPE, escaped) };
}

function sheetCell(cell: SheetValue, isText: boolean): SheetCell {
  if (typeof cell !== 'string') return cell;
  if (isText || !ZONELESS_DATE.test(cell)) return textCell(cell);
  const hasTime = cell.includes('T');
  const value = new Date(hasTime ? `${cell}Z` : cell);
  if (!value.toJSON()?.startsWith(cell)) return textCell(cell);
  return { type: Date, value, format: hasTime ? 'yyyy-mm-dd hh:mm:ss' : 'yyyy-mm-dd' };
}

export default function writeXlsx({ sheet, headers, isText, rows }: SheetRequest): Promise<Uint8Array> {
  const sample = [headers ?? [], ...rows.slice(0, WIDTH.sampledRows)];
  const columns = isText.map((_, at) => ({
    width: Math.min(Math.max(WIDTH.min, ...sample.map((row) => String(row[at] ?? '').length + 2)), WIDTH.max),
  }));
  const data = rows.map((row) => row.map((cell, at) => sheetCell(cell, isText[at] ?? false)));
  if (headers) data.unshift(headers.map((header) => ({ ...textCell(header), fontWeight: 'bold' as const })));
  return writeWorkbook(data, { sheet, columns, stickyRowsCount: headers ? 1 : 0 }).toBuffer();
}
