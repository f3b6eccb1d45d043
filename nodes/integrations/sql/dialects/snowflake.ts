import { LongNumber } from '@/lib/long-number';
import { SNOWFLAKE_GRAMMAR } from '../text/grammars';
import type { SnowflakeFields } from './connections';
import {
  type ColumnKind,
  type Dialect,
  decimalType,
  doubleQuoted,
  faultKind,
  type ServerFault,
} from './dialect';
import { asText, insertInto, mergeClauses, rowList } from './insertions';
import { connectToSnowflake } from './snowflake.session';

const FAULTS = {
  // An internal error.
  lost: /^000603$/,
  // Too many waiting for a lock, a deadlock, and a session that has expired.
  passing: /^(000625|090083|39011[124])$/,
  // Null in a required column.
  constraint: /^100072$/,
};

function explain(error: unknown): ServerFault | undefined {
  const { name, message, code } = error as Error & { code?: string | number };
  if (code === undefined || !/^(OperationFailed|Client|InvalidParameter|MissingParameter)Error$/.test(name))
    return undefined;
  const text = String(code);
  const kind = faultKind(text, FAULTS);
  return { message, code: text, kind };
}

/** A VALUES list can hold no calls, so they are made round its columns. */
function converted(column: string, kind: ColumnKind | undefined): string {
  if (kind === 'json') return `PARSE_JSON(${column})`;
  return kind === 'binary' ? `TO_BINARY(${column}, 'HEX')` : column;
}

export const snowflake: Dialect<SnowflakeFields> = {
  title: 'Snowflake',
  grammar: SNOWFLAKE_GRAMMAR,
  limits: { parameters: 16_384, rows: 5_000 },
  catalog: {
    version: "SELECT 'Snowflake ' || CURRENT_VERSION()",
    tables: `
      SELECT table_schema, table_name, table_type LIKE '%VIEW' AS is_view, table_schema = CURRENT_SCHEMA() AS is_local
      FROM information_schema.tables WHERE table_schema <> 'INFORMATION_SCHEMA'`,
    // Its keys are not enforced, and this view does not have them.
    columns: `
      SELECT column_name, data_type, is_nullable = 'YES', FALSE FROM information_schema.columns
      WHERE table_schema = :schema AND table_name = :table ORDER BY ordinal_position`,
    kinds: [
      ['text', /^text$/],
      ['boolean', /^boolean$/],
      ['time', /^time$/],
      ['json', /^(variant|object|array)$/],
      ['binary', /^binary$/],
      ['date', /^date$/],
      ['wallTime', /^timestamp_ntz$/],
      ['instant', /^timestamp/],
      ['number', /^(number|float)$/],
    ],
  },
  quote: doubleQuoted,
  placeholder: (_, { value }) => (value instanceof LongNumber ? `CAST(? AS ${decimalType(value)})` : '?'),
  emptyList: (operator) => `${operator} (SELECT NULL WHERE FALSE)`,
  cell: asText,
  insert(insertion) {
    const { table, columns, kinds, conflict } = insertion;
    const selected = columns.map(
      (name, index) => `${converted(`column${index + 1}`, kinds[index])} AS ${name}`,
    );
    const rows = [`SELECT ${selected.join(', ')} FROM VALUES `, ...rowList(insertion)];
    if (!conflict) return [`${insertInto(insertion)} `, ...rows];
    return [`MERGE INTO ${table} kept USING (`, ...rows, `) given${mergeClauses(insertion)}`];
  },
  connect: connectToSnowflake,
  explain,
  isAboutValue: (code) => code.startsWith('100'),
};
