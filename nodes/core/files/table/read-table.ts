import { FileFault } from '../../../kit/files/isolated/protocol.ts';
import { csvGrid } from './csv-grid.ts';
import type { Cell } from './grid.ts';
import { type RecordOptions, type Records, recordsOf } from './records.ts';

export interface TableRequest extends RecordOptions {
  /** The text of a CSV file, or the bytes of a workbook. */
  content: string | Uint8Array;
  delimiter?: string | undefined;
  sheet?: string | undefined;
  trim: boolean;
  limits: { rows: number; bytes: number };
}

export interface Table {
  /** A list of objects. Text crosses between processes far faster than they would. */
  json: string;
  details: Record<string, string | number>;
}

const IN_PARTS = 'Read it in parts, with "skip" and "take".';

function jsonOf({ names, columns, totalRows }: Records, limits: TableRequest['limits']): string {
  const count = columns[0]?.length ?? 0;
  const has = `has ${totalRows.toLocaleString('en-US')} rows`;
  if (count > limits.rows)
    throw new FileFault(
      `${has}, and the limit is ${limits.rows.toLocaleString('en-US')} a step. ${IN_PARTS}`,
    );
  const keys = names.map((name) => `${JSON.stringify(name)}:`);
  const rows: string[] = [];
  let bytes = 1;
  for (let index = 0; index < count; index += 1) {
    const row = `{${columns.map((cells: Cell[], at) => keys[at] + JSON.stringify(cells[index])).join(',')}}`;
    bytes += Buffer.byteLength(row) + 1;
    if (bytes > limits.bytes) {
      const room = `a step's ${limits.bytes / 2 ** 20} MB hold only ${index.toLocaleString('en-US')} of them`;
      throw new FileFault(`${has}, and ${room}. ${IN_PARTS}`);
    }
    rows.push(row);
  }
  return `[${rows.join(',')}]`;
}

function tableOf(records: Records, { limits }: TableRequest, details: Table['details']): Table {
  const { headerRow, footerRows, totalRows } = records;
  return { json: jsonOf(records, limits), details: { ...details, headerRow, footerRows, totalRows } };
}

export default async function readTable(request: TableRequest): Promise<Table> {
  const { content } = request;
  if (typeof content !== 'string') {
    const { grid, sheet } = await (await import('./xlsx-grid.ts')).xlsxGrid(content, request);
    return tableOf(recordsOf(grid, null, request), request, { sheet });
  }
  const { grid, delimiter } = csvGrid(content, request);
  const records = recordsOf(grid, '', { ...request, pointIsLikely: delimiter === ',' });
  return tableOf(records, request, delimiter === '\0' ? {} : { delimiter });
}
