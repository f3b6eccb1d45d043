import { MYSQL_GRAMMAR } from '../text/grammars';
import type { Parameter, Sql } from './bound-sql';
import type { ServerFields } from './connections';
import { type Column, type Dialect, faultKind, type ServerFault } from './dialect';
import { insertValues } from './insertions';
import { connectToMysql } from './mysql.session';

const FAULTS = {
  // A server that is shutting down, and a connection that was killed.
  lost: /^(1053|1927)$/,
  // Too many connections, lock waits, deadlocks, and a connection that was idle for too long.
  passing: /^(1040|120[35]|1213|1226|3572|4031)$/,
};
// Out of range, cut short, no such value, too long, and no JSON.
const VALUE_ERRORS = /^(126[45]|1292|136[467]|1406|1416|1644|3140)$/;
const DUPLICATE = '1062';
/** The exponent at which a double overflows. An expression has no other way to raise an error. */
const OVERFLOW = 710;
const WITH_ZONE = /^\d{4}-.*?(\.\d+)?(Z|[+-]\d\d:\d\d)$/;

function explain(error: unknown): ServerFault | undefined {
  const {
    errno = 0,
    sqlState = '',
    sqlMessage,
  } = error as { errno?: number; sqlState?: string; sqlMessage?: string };
  if (!sqlMessage) return undefined;
  if (sqlMessage.includes(`exp(${OVERFLOW} `))
    return {
      message: 'A row with another key has the same value in a unique index',
      code: DUPLICATE,
      kind: 'constraint',
    };
  const kind = sqlState.startsWith('23') ? 'constraint' : faultKind(String(errno), FAULTS);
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
  strictMode: "SET sql_mode = CONCAT_WS(',', NULLIF(@@sql_mode, ''), 'STRICT_ALL_TABLES')",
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
    // MariaDB's JSON is a LONGTEXT with this check.
    documentColumns: `
      SELECT constraint_name FROM information_schema.check_constraints
      WHERE constraint_schema = :schema AND table_name = :table AND check_clause LIKE 'json_valid(%'`,
    uniqueIndexes: `
      SELECT index_name, column_name FROM information_schema.statistics
      WHERE table_schema = :schema AND table_name = :table AND non_unique = 0`,
    kinds: [
      ['text', /^((var)?char|\w*text|set)\b/],
      ['boolean', /^(tinyint|bit)\(1\)/],
      ['time', /^time\b/],
      ['json', /^json$/],
      ['binary', /^(\w*blob|(var)?binary)\b/],
      ['date', /^date$/],
      ['instant', /^timestamp/],
      ['wallTime', /^datetime/],
      ['number', /^((tiny|small|medium|big)?int|decimal|float|double|bit|year)\b/],
    ],
  },
  quote: (name) => `\`${name.replaceAll('`', '``')}\``,
  placeholder: () => '?',
  emptyList: (operator) => `${operator} (SELECT NULL FROM dual WHERE FALSE)`,
  // A BOOLEAN is a TINYINT(1), and some tables keep other small numbers in one.
  takesAsItIs: (text, { kind }) => kind === 'boolean' && /^-?\d+$/.test(text) && !/^[01]$/.test(text),
  cell,
  insert(insertion) {
    if (!insertion.conflict) return insertValues(insertion);
    const { key, set } = insertion.conflict;
    // The server takes a clash in any unique index for the row being there, and would change that other row.
    const isSameKey = key.map((column) => `${column} <=> VALUES(${column})`).join(' AND ');
    const guard = `${key[0]} = IF(EXP(${OVERFLOW} * (NOT (${isSameKey}))), ${key[0]}, ${key[0]})`;
    const changes = [guard, ...set.map((column) => `${column} = VALUES(${column})`)];
    // INSERT IGNORE would also swallow values that do not fit.
    return [...insertValues(insertion), ` ON DUPLICATE KEY UPDATE ${changes.join(', ')}`];
  },
  connect: connectToMysql,
  explain,
  isAboutValue: (code) => VALUE_ERRORS.test(code),
};
