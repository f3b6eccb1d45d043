import { expect, test } from 'vitest';
import { parameterCount } from './dialects/bound-sql';
import { dialectOf } from './dialects/by-type';
import { planInsert } from './insert-plan';

function plan(type, names, records, onConflict = 'fail') {
  const dialect = dialectOf({ type });
  const columns = names.map((name, index) => ({
    name,
    type: 'text',
    baseType: 'text',
    kind: 'other',
    isKey: index === 0,
  }));
  const table = { path: 't', quoted: dialect.quote('t') };
  const { rows, batches, statement } = planInsert({ dialect, table, columns }, records, {
    onConflict,
    key: [],
    extraFields: 'fail',
  });
  return batches(rows).map(statement);
}

const written = (sql) => sql.map((part) => (typeof part === 'string' ? part : `<${part.value}>`)).join('');

// PostgreSQL and MySQL run theirs in the shared suite.
test.each([
  [
    'sqlserver',
    'MERGE INTO [t] WITH (HOLDLOCK) AS kept USING (VALUES (<1>, CAST(NULL AS nvarchar(1)))) AS given ([id], [a]]"b]) ' +
      'ON (kept.[id] = given.[id]) WHEN MATCHED THEN UPDATE SET [a]]"b] = given.[a]]"b] ' +
      'WHEN NOT MATCHED THEN INSERT ([id], [a]]"b]) VALUES (given.[id], given.[a]]"b]);',
  ],
  [
    'oracle',
    'BEGIN MERGE INTO "t" kept USING (SELECT <1> AS "id", NULL AS "a]""b" FROM dual) given ' +
      'ON (kept."id" = given."id") WHEN MATCHED THEN UPDATE SET "a]""b" = given."a]""b" ' +
      'WHEN NOT MATCHED THEN INSERT ("id", "a]""b") VALUES (given."id", given."a]""b"); END;',
  ],
  [
    'snowflake',
    'MERGE INTO "t" kept USING (SELECT column1 AS "id", column2 AS "a]""b" FROM VALUES (<1>, NULL)) given ' +
      'ON (kept."id" = given."id") WHEN MATCHED THEN UPDATE SET "a]""b" = given."a]""b" ' +
      'WHEN NOT MATCHED THEN INSERT ("id", "a]""b") VALUES (given."id", given."a]""b")',
  ],
])('an upsert on %s quotes its names', (type, statement) => {
  expect(plan(type, ['id', 'a]"b'], [{ id: 1, 'a]"b': null }], 'update').map(written)).toEqual([statement]);
});

test.each([
  ['postgres', 65_535],
  ['mysql', 65_535],
  ['sqlserver', 2_098],
  ['oracle', 32_767],
  ['snowflake', 16_384],
])('a wide table on %s is written within %i parameters a statement', (type, limit) => {
  const names = Array.from({ length: 400 }, (_, index) => `c${index}`);
  const record = Object.fromEntries(names.map((name) => [name, 'x']));
  const counts = plan(type, names, Array(170).fill(record)).map(parameterCount);
  expect([Math.max(...counts), counts.reduce((a, b) => a + b)]).toEqual([limit - (limit % 400), 68_000]);
});
