import { isInt64, LongNumber } from '@/lib/long-number';
import { POSTGRES_GRAMMAR } from '../text/grammars';
import type { Bound } from './bound-sql';
import type { ServerFields } from './connections';
import { type Dialect, doubleQuoted, faultKind, type ServerFault } from './dialect';
import { asText, insertValues } from './insertions';
import { connectToPostgres } from './postgres.session';

const FAULTS = {
  // The connection, a statement whose end is not known, and a server that is starting or stopping.
  lost: /^(08(?!P01)|40003|57P0)/,
  // Rollbacks, resources and locks.
  passing: /^(40|53|55P03)/,
  constraint: /^23/,
};
const SERVER_START = 'extract(epoch FROM pg_postmaster_start_time())::text';
const UNTYPED_PARAMETER = '42P18';

/** Text is left untyped, as a literal is, so that it can be a date or a UUID. */
function castOf({ value, standsAlone }: Bound): string {
  if (typeof value === 'boolean') return '::boolean';
  // As a numeric, an id could not be found by its index.
  if (value instanceof LongNumber) return isInt64(value.text) ? '::bigint' : '::numeric';
  if (typeof value !== 'number') return standsAlone ? '::text' : '';
  if (!Number.isSafeInteger(value)) return '::numeric';
  return Math.abs(value) < 2 ** 31 ? '::integer' : '::bigint';
}

function explain(error: unknown): ServerFault | undefined {
  if (!(error instanceof Error && 'severity' in error)) return undefined;
  const { code = '', detail, hint } = error as { code?: string; detail?: string; hint?: string };
  const mend = code === UNTYPED_PARAMETER ? 'Give that value a type, as in {{ name }}::text' : hint;
  return {
    message: [error.message, detail, mend].flatMap((part) => part?.replace(/\.$/, '') ?? []).join('. '),
    code,
    kind: faultKind(code, FAULTS),
  };
}

export const postgres: Dialect<ServerFields> = {
  title: 'PostgreSQL',
  grammar: POSTGRES_GRAMMAR,
  limits: { parameters: 65_535, rows: 1_000 },
  hasArrays: true,
  catalog: {
    version: "SELECT 'PostgreSQL ' || current_setting('server_version')",
    tables: `
      SELECT n.nspname AS table_schema, c.relname AS table_name, c.relkind IN ('v', 'm') AS is_view,
        pg_table_is_visible(c.oid) AS is_local
      FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
      WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND n.nspname !~ '^(pg_|information_schema$)'
        AND has_any_column_privilege(c.oid, 'SELECT, INSERT')`,
    columns: `
      SELECT a.attname, format_type(a.atttypid, a.atttypmod), NOT a.attnotnull, a.attnum = ANY (i.indkey), (
        WITH RECURSIVE under (id, brackets, depth) AS (
          SELECT a.atttypid, '', 0
          UNION ALL
          SELECT CASE t.typtype WHEN 'd' THEN t.typbasetype ELSE t.typelem END,
            CASE t.typtype WHEN 'd' THEN brackets ELSE '[]' END, depth + 1
          FROM under JOIN pg_catalog.pg_type t ON t.oid = id WHERE t.typtype = 'd' OR t.typcategory = 'A')
        SELECT format_type(id, NULL) || brackets FROM under ORDER BY depth DESC LIMIT 1)
      FROM pg_catalog.pg_attribute a
        JOIN pg_catalog.pg_class c ON c.oid = a.attrelid JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
        LEFT JOIN pg_catalog.pg_index i ON i.indrelid = c.oid AND i.indisprimary
      WHERE n.nspname = :schema AND c.relname = :table AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum`,
    kinds: [
      ['array', /\[\]$/],
      ['text', /^(text|character( varying)?|name|"char"|(.+\.)?citext)$/],
      ['boolean', /^boolean$/],
      ['time', /^time with/],
      ['json', /^jsonb?$/],
      ['binary', /^bytea$/],
      ['date', /^date$/],
      ['instant', /^timestamp with time zone$/],
      ['wallTime', /^timestamp without/],
      ['number', /^(smallint|integer|bigint|numeric|real|double precision|money)$/],
    ],
  },
  transactions: {
    // Not before version 13, nor on all servers that only speak its protocol.
    canTell: `SELECT count(*) = 3 FROM pg_catalog.pg_proc WHERE has_function_privilege(oid, 'EXECUTE')
      AND proname IN ('pg_xact_status', 'pg_current_xact_id_if_assigned', 'pg_postmaster_start_time')`,
    current: `SELECT pg_current_xact_id_if_assigned()::text, ${SERVER_START}`,
    status: ['SELECT pg_xact_status(', `::xid8), ${SERVER_START}`],
  },
  quote: doubleQuoted,
  placeholder: (position, value) => `$${position}${castOf(value)}`,
  emptyList: (operator) => (operator === 'IN' ? "= ANY ('{}')" : "<> ALL ('{}')"),
  takesAsItIs: (text, { kind, baseType }) =>
    kind === 'number'
      ? /^(NaN|-?Infinity)$/.test(text) && /^(numeric|real|double)/.test(baseType)
      : /^-?infinity$|^\d{4}-.* BC$/.test(text),
  // As text, an amount of money would be read by the server's locale.
  cell: (value, { baseType }) =>
    baseType === 'money' && value !== null ? [{ value }, '::numeric'] : asText(value),
  insert(insertion) {
    if (!insertion.conflict) return insertValues(insertion);
    const { key, set } = insertion.conflict;
    const changes = set.map((column) => `${column} = EXCLUDED.${column}`).join(', ');
    return [
      ...insertValues(insertion),
      ` ON CONFLICT (${key.join(', ')}) DO ${changes ? `UPDATE SET ${changes}` : 'NOTHING'}`,
    ];
  },
  connect: connectToPostgres,
  explain,
  // A value that is too long for an index has a code apart, as has a trigger's own refusal.
  isAboutValue: (code) => /^(22|54000|P0001)/.test(code),
};
