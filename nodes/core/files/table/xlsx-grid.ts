import { unzipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { FileFault } from '../../../kit/files/isolated/protocol.ts';
import { type Cell, filledIn, type Grid, quoted } from './grid.ts';

const MAX_UNPACKED_MEGABYTES = 200;
/** A spreadsheet shows no more, and what lies beyond is the noise of binary fractions. */
const SHOWN_DIGITS = 15;

function damaged(): never {
  throw new FileFault('is a damaged workbook, or was cut short.');
}

/** Goes by what the archive says of itself. If that is a lie, the call's memory limit stops it. */
function checkArchive(bytes: Uint8Array): void {
  const sizes = new Map<string, number>();
  try {
    unzipSync(bytes, { filter: ({ name, originalSize }) => !sizes.set(name, originalSize) });
  } catch {
    damaged();
  }
  if (!sizes.has('xl/workbook.xml'))
    throw new FileFault('is an archive or a document, but no XLSX workbook. Save it as XLSX or CSV.');
  const unpacked = [...sizes].reduce((sum, [name, size]) => sum + (name.endsWith('.xml') ? size : 0), 0);
  if (unpacked > MAX_UNPACKED_MEGABYTES * 2 ** 20)
    throw new FileFault(`unpacks to more than the limit of ${MAX_UNPACKED_MEGABYTES} MB.`);
}

function parseNumber(text: string): number | string {
  const number = Number(text);
  if (Number.isSafeInteger(number)) return number;
  return /^-?\d+$/.test(text) || !Number.isFinite(number) ? text : Number(number.toPrecision(SHOWN_DIGITS));
}

/** A sheet's dates have no zone, and get none. One in 1899 is a time of day alone. */
function dateText(date: Date): string | null {
  const rounded = new Date(Math.round(date.getTime() / 1000) * 1000);
  if (Number.isNaN(rounded.getTime())) return null;
  const text = rounded.toISOString().slice(0, -5);
  return /^1899-12-3/.test(text) ? text.slice(11) : text.replace('T00:00:00', '');
}

export interface Sheet {
  sheet: string;
  grid: Grid;
}

export async function xlsxSheets(bytes: Uint8Array, { trim }: { trim: boolean }): Promise<Sheet[]> {
  checkArchive(bytes);
  const sheets = await readWorkbook(Buffer.from(bytes), { trim, parseNumber }).catch(damaged);
  return sheets.map(({ sheet, data }) => ({
    sheet,
    grid: data.map((row) => row.map((cell) => (cell instanceof Date ? dateText(cell) : (cell as Cell)))),
  }));
}

export async function xlsxGrid(
  bytes: Uint8Array,
  options: { sheet?: string | undefined; trim: boolean },
): Promise<Sheet> {
  const sheets = await xlsxSheets(bytes, options);
  const wanted = options.sheet?.trim().toLowerCase();
  // A cover sheet has no two rows of two cells.
  const firstWith = (least: number): Sheet | undefined =>
    sheets.find(({ grid }) => grid.filter((row) => filledIn(row) >= least).length >= least);
  const chosen = wanted
    ? (sheets.find(({ sheet }) => sheet.trim().toLowerCase() === wanted) ?? sheets[Number(wanted) - 1])
    : (firstWith(2) ?? firstWith(1) ?? sheets[0]);
  if (!chosen) {
    const names = sheets.map(({ sheet }) => quoted(sheet)).join(', ');
    throw new FileFault(`has no sheet ${quoted(options.sheet ?? '')}. Set "sheet" to one of ${names}.`);
  }
  return chosen;
}
