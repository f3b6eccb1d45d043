import { describe, isListOrObject, isObject, type Json, ownField } from '@/lib/json';
import { isNumeric, type LongNumber, readNumber, toDouble } from '@/lib/long-number';
import { StepError } from '@/model/errors';
import type { Evaluator } from '@/model/evaluator';
import { grouped, LIMITS } from '@/model/limits';
import type { ConfigOf } from '@/model/node-definition';
import { defineRunner } from '@/model/node-runner';
import { runHere, runIsolated } from '@/nodes/kit/files/isolated/run-isolated';
import { inField } from '@/nodes/kit/in-field';
import { itemReader } from '@/nodes/kit/records';
import type { Cell } from './table/grid';
import { tableSlots } from './table/slots';
import { type ColumnType, typedCells } from './table/typed-column';
import type writeXlsx from './table/write-xlsx';
import { tableWriteNode } from './table-write';

type Config = ConfigOf<typeof tableWriteNode>;

interface Column {
  header: string;
  type?: ColumnType | undefined;
  read(row: Json): Json | undefined;
}

const MAX_CELLS = 2_000_000;
const SHEET_DIGITS = 15;
/** Of more than 15 digits. A database gives such a decimal, an average for one, as text among its column's numbers. */
const LONG_DECIMAL = /^-?(?=[\d.]{17})(0|[1-9]\d*)\.\d+$/;

function rowsIn(value: Json): Json[] {
  if (Array.isArray(value)) return value;
  if (isObject(value)) return [value];
  throw new StepError('BAD_INPUT', `Expected a list of rows, but got ${describe(value)}.`);
}

function fieldsOf(row: Json): Record<string, Json> {
  return row === null || isListOrObject(row) ? ((row ?? {}) as Record<string, Json>) : { value: row };
}

function columnsOf(rows: Json[], wanted: Config['columns'], evaluate: Evaluator): Column[] {
  const own = (row: Json, name: string): Json | undefined => ownField(fieldsOf(row), name);
  if (wanted.length === 0) {
    const names = new Set(rows.flatMap((row) => Object.keys(fieldsOf(row))));
    return [...names].map((header) => ({ header, read: (row) => own(row, header) }));
  }
  return wanted.map(({ value, header = value, type }) => {
    const read = itemReader(value, evaluate);
    // A header such as "No." is a field's whole name, and no path.
    return { header, type, read: (row) => own(row, value) ?? read(row) };
  });
}

function cellsOf(rows: Json[], { header, type, read }: Column): Cell[] {
  const cells = rows.map((row, index) => {
    const value = inField('columns', () => read(row), index) ?? null;
    return isListOrObject(value) ? JSON.stringify(value) : value;
  });
  const rowNumbers = rows.map((_, index) => index + 1);
  if (type) return typedCells({ name: header, cells, rowNumbers }, type, { pointIsLikely: true });
  return cells.map((cell) => (typeof cell === 'string' && LONG_DECIMAL.test(cell) ? readNumber(cell) : cell));
}

/** A spreadsheet keeps 15 digits of a number. One that would lose units or cents to that is written as text. */
function fitForSheet(cell: Cell): Exclude<Cell, LongNumber> {
  if (!isNumeric(cell)) return cell;
  const double = toDouble(cell);
  const losesDigits = Math.abs(double) >= 1e13 && Number(double.toPrecision(SHEET_DIGITS)) !== cell;
  return losesDigits ? String(cell) : double;
}

export const tableWriteRunner = defineRunner(
  tableWriteNode,
  async ({ config, input, files, evaluate, organizationId, services, signal }) => {
    const records = inField('rows', () =>
      rowsIn(config.rows === undefined ? input : evaluate.value(config.rows)),
    );
    // A slash in a date or an order's number would make all before it a folder.
    const given =
      inField('name', () => evaluate.text(config.name))
        .trim()
        .replace(/[/\\]/g, '-') || 'table';
    const format = config.format ?? (/\.xlsx$/i.test(given) ? 'xlsx' : 'csv');
    const name = (format === 'xlsx' ? /\.xlsx$/i : /\.[a-z]{3}$/i).test(given) ? given : `${given}.${format}`;

    const columns = columnsOf(records, config.columns, evaluate);
    if (columns.length * records.length > MAX_CELLS)
      throw new StepError('TOO_LARGE', `The table has more than the limit of ${grouped(MAX_CELLS)} cells.`);
    const cells = await runHere(name, async () => columns.map((column) => cellsOf(records, column)));
    const rows = records.map((_, index) => cells.map((column) => column[index] ?? null));
    const hasNames = config.columns.length > 0 || !records.every(Array.isArray);
    const headers = config.header && hasNames ? columns.map(({ header }) => header) : undefined;

    const delimiter = config.delimiter ?? (/\.tsv$/i.test(name) ? '\t' : ',');
    const content =
      format === 'csv'
        ? (await import('./table/write-csv')).csvBytes(headers ? [headers, ...rows] : rows, {
            ...config,
            delimiter,
          })
        : await services.singletons.get(tableSlots).during(organizationId, signal, () =>
            runIsolated<typeof writeXlsx>({
              module: 'nodes/core/files/table/write-xlsx.ts',
              input: {
                sheet: config.sheet,
                headers,
                rows: rows.map((row) => row.map(fitForSheet)),
                isText: columns.map(({ type }) => type === 'text'),
              },
              fileName: name,
              memoryBytes: LIMITS.tableMemoryBytes,
              signal,
            }),
          );
    const file = await services.files.write({ name, content });
    return {
      output: file,
      files: [file, ...(config.passthroughFiles ? files : [])],
      details: { rows: rows.length },
    };
  },
);
