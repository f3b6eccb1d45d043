import type { Parameter, Sql } from '../bound-sql';
import type { ServerFields } from '../connections';
import { MYSQL_GRAMMAR } from '../text/grammars';
import type { Column, Dialect, ServerFault } from './dialect';
import { insertValues } from './insertions';
import { connectToMysql } from './mysql.session';

// Too many connections, shutting down, lock waits, deadlocks, and a connection that was killed or timed out.
const PASSING_ERRORS = [1040, 1053, 1203, 1205, 1213, 1226, 1927, 3572, 4031];
const WITH_ZONE = /^\d{4}-.*?(\.\d+)?(Z|[+-]\d\d:\d\d)$/;

function explain(error: unknown): ServerFault | undefined {
  const {
    errno = 0,
    sqlState = '',
    sqlMessage,
  } = error as { errno?: number; sqlState?: string; sqlMessage?: string };
  if (!sqlMessage) return undefined;
  const kind = PASSING_ERRORS.includes(errno)
    ? 'passing'
    : sqlState.startsWith('23')
      ? 'constraint'
      : 'other';
  return { message: sqlMessage, code: String(errno), kind };
}

/** A TIMESTAMP is read in the session's zone, and takes none of its own. */
function cell(value: Parameter | null, { kind }: Column): Sql | undefined {
  const zoned = kind === 'instant' && typeof value === 'string' ? WITH_ZONE.exec(value) : null;
  const seconds = Math.floor(Date.parse(zoned?.[0] ?? '') / 1000);
  if (!zoned || !(seconds > 0)) return undefined;
  return ['FROM_UNIXTIME(CAST(', { value: `${seconds}${zoned[1] ?? ''}` }, ' AS DECIMAL(20, 6)))'];
}

export const mysql: Dialect<ServerFields> = {
  title: 'MySQL',
  grammar: MYSQL_GRAMMAR,
  limits: { parameters: 65_535, rows: 1_000 },
  catalog: {
    version: "SELECT CONCAT('MySQL ', VERSION())",
    tables: `
      SELECT table_schema AS table_schema, table_name AS table_name, table_type = 'VIEW' AS is_view,
        table_schema = DATABASE() AS is_local
      FROM information_schema.tables
      WHERE table_schema NOT IN ('information_schema', 'mysql', 'performance_schema', 'sys')`,
    columns: `
      SELECT column_name, CAST(column_type AS CHAR), is_nullable = 'YES', column_key = 'PRI' FROM information_schema.columns
      WHERE table_schema = :schema AND table_name = :table ORDER BY ordinal_position`,
    kinds: [
      ['json', /^json$/],
      ['binary', /^(\w*blob|(var)?binary)\b/],
      ['date', /^date$/],
      ['instant', /^timestamp/],
      ['wallTime', /^datetime/],
      ['number', /^((tiny|small|medium|big)?int|decimal|float|double)\b/],
    ],
  },
  quote: (name) => `\`${name.replaceAll('`', '``')}\``,
  placeholder: () => '?',
  emptyList: (operator) => `${operator} (SELECT NULL FROM dual WHERE FALSE)`,
  cell,
  insert(insertion) {
    if (!insertion.conflict) return insertValues(insertion);
    const { key, set } = insertion.conflict;
    // INSERT IGNORE would also swallow values that do not fit.
    const changes =
      set.map((column) => `${column} = VALUES(${column})`).join(', ') || `${key[0]} = ${key[0]}`;
    return [...insertValues(insertion), ` ON DUPLICATE KEY UPDATE ${changes}`];
  },
  connect: connectToMysql,
  explain,
};
