import { LongNumber } from '@/lib/long-number';
import { ORACLE_GRAMMAR } from '../text/grammars';
import { joined, type Sql } from './bound-sql';
import type { OracleFields } from './connections';
import { type Dialect, doubleQuoted, faultKind, type Insertion, type ServerFault } from './dialect';
import { insertValues, mergeClauses } from './insertions';
import { connectToOracle } from './oracle.session';

const FAULTS = {
  // A session that was killed, a server that is stopping, and a broken connection.
  lost: /^(ORA-(00028|01089|0311[34]|03135)|NJS-5(00|01|21))$/,
  // Sessions, locks, deadlocks, serialization, and a server or listener that is starting, full or gone.
  passing: /^(ORA-(000(18|20|54|60)|010(33|34)|01555|04068|08177|125(16|19|20|28)|30006)|NJS-5(03|10))$/,
  constraint: /^ORA-(00001|0140[07]|0229[012])$/,
};
// Overflows, conversions, dates, text that is too long, and JSON.
const VALUE_ERRORS = /^ORA-(014(26|38|61|65)|01722|018\d\d|06502|12899|40441)$/;

function explain(error: unknown): ServerFault | undefined {
  const { code = '', message } = error as Error & { code?: string };
  if (!/^(ORA|NJS)-\d+$/.test(code)) return undefined;
  const kind = faultKind(code, FAULTS);
  return { message: message.replace(/\nHelp: .*/s, ''), code, kind };
}

function insertOne(insertion: Insertion, cells: Sql[]): Sql {
  if (!insertion.conflict) return insertValues({ ...insertion, rows: [cells] });
  const given = joined(cells.map((cell, index) => [...cell, ` AS ${insertion.columns[index]}`]));
  return [
    `MERGE INTO ${insertion.table} kept USING (SELECT `,
    ...given,
    ` FROM dual) given${mergeClauses(insertion)}`,
  ];
}

export const oracle: Dialect<OracleFields> = {
  title: 'Oracle',
  grammar: ORACLE_GRAMMAR,
  // A block of more statements than this is slow to compile.
  limits: { parameters: 32_767, rows: 100 },
  catalog: {
    version:
      "SELECT TRIM(product) || ' ' || version FROM product_component_version WHERE product LIKE 'Oracle%'",
    tables: `
      SELECT owner AS table_schema, object_name AS table_name, DECODE(object_type, 'VIEW', 1, 0) AS is_view,
        DECODE(owner, SYS_CONTEXT('USERENV', 'CURRENT_SCHEMA'), 1, 0) AS is_local
      FROM all_objects WHERE object_type IN ('TABLE', 'VIEW') AND oracle_maintained = 'N'`,
    columns: `
      SELECT c.column_name, c.data_type, DECODE(c.nullable, 'Y', 1, 0),
        (SELECT COUNT(*) FROM all_constraints p
          JOIN all_cons_columns k ON k.owner = p.owner AND k.constraint_name = p.constraint_name
          WHERE p.constraint_type = 'P' AND p.owner = c.owner AND p.table_name = c.table_name AND k.column_name = c.column_name)
      FROM all_tab_columns c WHERE c.owner = :schema AND c.table_name = :table ORDER BY c.column_id`,
    kinds: [
      ['text', /^(n?(var)?char2?|n?clob|long)$/],
      ['boolean', /^boolean$/],
      ['json', /^json$/],
      ['binary', /^(blob|(long )?raw)$/],
      ['instant', /^timestamp.* zone$/],
      ['wallTime', /^(timestamp|date$)/],
      ['number', /^(number|float|binary_)/],
    ],
  },
  quote: doubleQuoted,
  placeholder: (position, { value }) =>
    value instanceof LongNumber ? `TO_NUMBER(:p${position})` : `:p${position}`,
  emptyList: (operator) => `${operator} (SELECT NULL FROM dual WHERE 1 = 0)`,
  cell(value, { type, kind }) {
    if (typeof value !== 'string') return undefined;
    // A DATE has a time of day too, in whole seconds.
    if (type === 'DATE') return [{ value: value.replace(/^(\d{4}-\d\d-\d\d)[T ]([\d:]{8}).*/, '$1T$2') }];
    if (kind !== 'instant') return undefined;
    const zoned = value.replace(/(?<=:\d\d:\d\d)(?=[Z+-])/, '.0').replace(/Z$/, '+00:00');
    return ['TO_TIMESTAMP_TZ(', { value: zoned }, ')'];
  },
  // Before 23ai a VALUES list has one row, and INSERT ALL would give all rows the same identity.
  insert: (insertion) => [
    'BEGIN ',
    ...insertion.rows.flatMap((cells) => [...insertOne(insertion, cells), '; ']),
    'END;',
  ],
  connect: connectToOracle,
  explain,
  isAboutValue: (code) => VALUE_ERRORS.test(code),
};
