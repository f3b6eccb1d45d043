import { isNumeric } from '@/lib/long-number';
import { SQL_SERVER_GRAMMAR } from '../text/grammars';
import type { Bound } from './bound-sql';
import type { ServerFields } from './connections';
import { isLocalDate } from './date-parameters';
import { type Dialect, decimalType, faultKind, type ServerFault } from './dialect';
import { asText, insertValues, mergeClauses, rowList } from './insertions';
import { connectToSqlServer } from './sqlserver.session';

const FAULTS = {
  // Azure's moves.
  lost: /^(40197|40613)$/,
  // Deadlocks, lock waits, memory, update conflicts, and Azure's throttling.
  passing: /^(701|120[45]|1222|3960|8645|1092[89]|40501|4991[89]|49920)$/,
  constraint: /^(515|547|2601|2627)$/,
};
// Conversions, overflows and truncation.
const VALUE_ERRORS = /^(220|232|235|24[1-8]|29[356]|2628|8114|8115|8152|8169|94\d\d|13609)$/;

function explain(error: unknown): ServerFault | undefined {
  if (error instanceof AggregateError) return explain(error.errors[0]);
  const { message, number, code, isTransient } = error as Error & {
    number?: number;
    code?: string;
    isTransient?: boolean;
  };
  if (code === 'ELOGIN') return { message, code, kind: isTransient ? 'passing' : 'other' };
  if (number === undefined) return undefined;
  const kind = faultKind(String(number), FAULTS);
  return { message, code: String(number), kind };
}

/** A fraction or a long number travels as text, since the driver would send a float. */
function placeholder(position: number, { value }: Bound): string {
  const isDecimal = isNumeric(value) && !Number.isSafeInteger(value);
  return isDecimal ? `CAST(@_${position} AS ${decimalType(value)})` : `@_${position}`;
}

export const sqlServer: Dialect<ServerFields> = {
  title: 'SQL Server',
  grammar: SQL_SERVER_GRAMMAR,
  // Of its 2,100, the statement and its declarations take two.
  limits: { parameters: 2_098, rows: 1_000 },
  catalog: {
    version: "SELECT 'SQL Server ' + CAST(SERVERPROPERTY('ProductVersion') AS nvarchar(128))",
    tables: `
      SELECT TABLE_SCHEMA AS table_schema, TABLE_NAME AS table_name, IIF(TABLE_TYPE = 'VIEW', 1, 0) AS is_view,
        IIF(TABLE_SCHEMA = SCHEMA_NAME(), 1, 0) AS is_local
      FROM INFORMATION_SCHEMA.TABLES`,
    columns: `
      SELECT c.name, TYPE_NAME(c.user_type_id), c.is_nullable, IIF(k.column_id IS NULL, 0, 1),
        COALESCE(TYPE_NAME(IIF(c.user_type_id > 256, c.system_type_id, NULL)), TYPE_NAME(c.user_type_id))
      FROM sys.columns c
        LEFT JOIN sys.indexes i ON i.object_id = c.object_id AND i.is_primary_key = 1
        LEFT JOIN sys.index_columns k ON k.object_id = i.object_id AND k.index_id = i.index_id AND k.column_id = c.column_id
      WHERE c.object_id = OBJECT_ID(QUOTENAME(:schema) + '.' + QUOTENAME(:table)) ORDER BY c.column_id`,
    kinds: [
      ['text', /^(n?(var)?char|n?text|sysname)$/],
      ['boolean', /^bit$/],
      ['json', /^json$/],
      ['time', /^time$/],
      ['binary', /^((var)?binary|image)$/],
      ['date', /^date$/],
      ['instant', /^datetimeoffset$/],
      ['wallTime', /^(small)?datetime2?$/],
      ['number', /^((tiny|small|big)?int|decimal|numeric|(small)?money|float|real)$/],
    ],
  },
  quote: (name) => `[${name.replaceAll(']', ']]')}]`,
  placeholder,
  emptyList: (operator) => `${operator} (SELECT N'' WHERE 1 = 0)`,
  cell(value, { kind }) {
    // A bare NULL is an int, which a date or a UUID cannot be made from.
    if (value === null) return [`CAST(NULL AS ${kind === 'binary' ? 'varbinary' : 'nvarchar'}(1))`];
    // A column of dates has been given ISO 8601, so this is text.
    if (isLocalDate(value)) return ['CAST(', { value }, ' AS nvarchar(max))'];
    return asText(typeof value === 'boolean' ? Number(value) : value);
  },
  insert(insertion) {
    if (!insertion.conflict) return insertValues(insertion);
    // Without the lock, two runs can both find no row and both insert it.
    return [
      `MERGE INTO ${insertion.table} WITH (HOLDLOCK) AS kept USING (VALUES `,
      ...rowList(insertion),
      `) AS given (${insertion.columns.join(', ')})${mergeClauses(insertion)};`,
    ];
  },
  connect: connectToSqlServer,
  explain,
  isAboutValue: (code) => VALUE_ERRORS.test(code),
};
