import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { findTable, listColumns, listTables } from '@/nodes/integrations/sql/catalog';
import { withDatabase } from '@/nodes/integrations/sql/database';
import { graph } from '../graph';
import { AWKWARD } from './harness';

const TYPES = {
  postgres: { text: 'varchar(200)', long: 'bigint', time: 'timestamp(6)', bytes: 'bytea' },
  mysql: { text: 'varchar(200)', long: 'bigint', time: 'datetime(6)', bytes: 'blob' },
  sqlserver: { text: 'nvarchar(200)', long: 'bigint', time: 'datetime2(6)', bytes: 'varbinary(max)' },
  oracle: { text: 'varchar2(200)', long: 'number(19)', time: 'timestamp(6)', bytes: 'blob' },
  snowflake: { text: 'varchar(200)', long: 'bigint', time: 'timestamp_ntz(6)', bytes: 'binary' },
};

/** Oracle and Snowflake give names that were not quoted in capitals. */
const lowered = (row) =>
  Object.fromEntries(Object.entries(row).map(([name, value]) => [name.toLowerCase(), value]));

/** What must hold on every kind of database. It makes one table, and drops it again. */
export function sqlSuite(type: keyof typeof TYPES, db) {
  const types = TYPES[type];
  const table = `suite_${crypto.randomUUID().slice(0, 8)}`;
  const rows = async (...args) => (await db.rows(...args)).map(lowered);
  const ids = async (condition, input = {}) =>
    (await rows(`SELECT id FROM ${table} WHERE ${condition} ORDER BY id`, input)).map(({ id }) => id);
  const names = async () => (await rows(`SELECT name FROM ${table} ORDER BY id`)).map(({ name }) => name);
  const insert = (records, config = {}) => db.output('sql.insert', { table, ...config }, records);
  const numbered = (count) =>
    Array.from({ length: count }, (_, index) => ({ id: index + 1, name: `n${index + 1}` }));

  beforeAll(() => {
    const run = async (text) => withDatabase(await db.access(), (database) => database.run([text]));
    const columns = `id int NOT NULL PRIMARY KEY, name ${types.text}, big ${types.long}, price decimal(30, 10),
      due date, seen ${types.time}, photo ${types.bytes}, qty int DEFAULT 7 NOT NULL`;
    return run(`CREATE TABLE ${table} (${columns})`).then(() => () => run(`DROP TABLE ${table}`));
  });
  beforeEach(async () => {
    await db.rows(`DELETE FROM ${table}`);
  });

  test('the Test button names the server', async () => {
    expect(await db.test()).toMatch(/^Signed in to \w.*\d/);
  });

  describe('sql', () => {
    test.each([AWKWARD, '00123', 'a,b', "\\'; DROP TABLE x; -- ? :name $1 {{ 1 }}", 'Zoë 東京 🚚'])(
      '%s arrives intact, however it is written into the query',
      async (name) => {
        const values = ['{{ name }}', "'{{ name }}'", ':name', '@name'];
        for (const [id, value] of values.entries())
          await db.rows(
            `INSERT INTO ${table} (id, name) VALUES (${id}, ${value})`,
            { name },
            { name: '{{ name }}' },
          );
        await insert({ id: 4, name });
        expect(await names()).toEqual(Array(5).fill(name));
        expect(await ids('name = {{ name }}', { name })).toEqual([0, 1, 2, 3, 4]);
      },
    );

    test('long integers, decimals, dates, times and bytes come back as they went in', async () => {
      const exact = {
        id: 1,
        name: null,
        big: '9007199254740993',
        price: '12345678901234567890.0123456789',
        seen: '2026-03-29T02:30:00.123456',
        photo: 'AAH+/w==',
        qty: 0,
      };
      const small = { ...exact, id: 2, big: -42, price: 19.99, seen: '1969-12-31T23:59:59', photo: null };
      await insert([exact, small].map((row) => ({ ...row, due: '2026-03-29' })));
      const due = type === 'oracle' ? '2026-03-29T00:00:00' : '2026-03-29';
      expect(await rows(`SELECT * FROM ${table} ORDER BY id`)).toEqual([
        { ...exact, due },
        { ...small, due },
      ]);
      expect(await ids('big = {{ big }}', { big: '9007199254740992' })).toEqual([]);
      expect(await ids('big = {{ big }} AND seen = {{ seen }}', exact)).toEqual([1]);
      expect(await ids('price = {{ price }}', small)).toEqual([2]);
    });

    test('a list after IN is a value for each item, and may be empty', async () => {
      await insert(numbered(3));
      expect(await ids('id IN ({{ list }})', { list: [1, 3] })).toEqual([1, 3]);
      expect(await ids('name NOT IN {{ list }}', { list: ['n1', 'n2,n3'] })).toEqual([2, 3]);
      expect(await ids('id IN ({{ list }})', { list: [] })).toEqual([]);
      expect(await ids('name not in ({{ list }})', { list: [] })).toEqual([1, 2, 3]);
    });

    test('a value can be part of a string, be nil, or choose a branch; in a comment it is nothing', async () => {
      await insert([
        { id: 1, name: `it's ${AWKWARD}!` },
        { id: 2, name: ':x ? --' },
      ]);
      expect(await ids("name LIKE 'it''s {{ part }}%' -- {{ no.such }} :nor\n", { part: AWKWARD })).toEqual([
        1,
      ]);
      expect(await ids("name = ':x ? --' /* it's {{ no.such }} */")).toEqual([2]);
      for (const [name, found] of [
        [null, [1, 2]],
        [':x ? --', [2]],
      ]) {
        expect(await ids('{{ name }} IS NULL OR name = {{ name }}', { name })).toEqual(found);
        expect(await ids('1 = 1 {{ if name }} AND name = {{ name }} {{ end }}', { name })).toEqual(found);
      }
    });

    test('gives rows, a count of changes, or one value', async () => {
      await insert(numbered(3));
      expect(
        await db.output('sql', { query: `UPDATE ${table} SET qty = 1 WHERE id > 1;`, returns: 'affected' }),
      ).toEqual({ affectedRows: 2 });
      expect(await db.value(`SELECT SUM(qty) FROM ${table}`)).toBe(9);
      expect(await db.value(`SELECT id FROM ${table} WHERE id = 9`)).toBeNull();
      const joined = await db.output('sql', {
        query: `SELECT a.id, b.id FROM ${table} a JOIN ${table} b ON b.id = a.id + 2`,
      });
      expect([joined.rows.map(lowered), joined.rowCount]).toEqual([[{ id: 1, id_2: 3 }], 1]);
    });

    test('several statements stand or fall together', async () => {
      const script = `INSERT INTO ${table} (id) VALUES (1); INSERT INTO ${table} (id) VALUES ({{ id }}); SELECT COUNT(*) FROM ${table}`;
      expect(await db.failure(script, { id: null })).toMatchObject({ code: 'SQL_CONSTRAINT' });
      expect(await ids('1 = 1')).toEqual([]);
      expect(await db.value(script, { id: 2 })).toBe(2);
    });

    test('a mistake is not worth a retry, and the connection is still good after it', async () => {
      const file = graph(
        {
          it: [
            'sql',
            { connection: 'It', query: 'SELECT * FROM no_such_table' },
            { retry: { maxAttempts: 3 } },
          ],
        },
        ['start > it'],
      );
      const { error, elapsedMs } = await db.runGraph(file);
      expect([error.code, elapsedMs]).toEqual(['SQL', 0]);
      expect(error.message).toMatch(/ refused: /);
      expect(await ids('1 = 1')).toEqual([]);
    });
  });

  describe('sql.insert', () => {
    test('matches names in any case, and leaves what a record lacks to the default', async () => {
      await insert([
        { ID: 1, Qty: 2 },
        { id: 2, big: '', due: '' },
        { id: '3', name: 5, seen: '2026-03-01T08:00:00Z' },
      ]);
      expect(await rows(`SELECT id, qty, big, name, seen FROM ${table} ORDER BY id`)).toEqual([
        { id: 1, qty: 2, big: null, name: null, seen: null },
        { id: 2, qty: 7, big: null, name: null, seen: null },
        { id: 3, qty: 7, big: null, name: '5', seen: '2026-03-01T08:00:00' },
      ]);
    });

    test('updates or skips rows that exist, also when a key comes twice', async () => {
      const key = type === 'snowflake' ? ['id'] : [];
      await insert([{ id: 1, name: 'old', qty: 3 }]);
      await insert(
        [
          { id: 1, name: 'a' },
          { id: 2, name: 'b' },
          { id: 2, name: 'c' },
        ],
        { onConflict: 'update', key },
      );
      await insert(
        [
          { id: 2, name: 'x' },
          { id: 3, name: 'd' },
        ],
        { onConflict: 'skip', key: ['ID'] },
      );
      expect(await names()).toEqual(['a', 'c', 'd']);
      expect(await ids('qty = 3')).toEqual([1]);
    });

    test('writes a long list in several statements, and none of it if the last record is bad', async () => {
      const records = numbered(type === 'snowflake' ? 5_200 : 1_200);
      expect((await db.run('sql.insert', { table }, [...records, { id: null, name: '' }])).error.code).toBe(
        'SQL_CONSTRAINT',
      );
      expect(await ids('1 = 1')).toEqual([]);
      const { output, steps } = await db.run('sql.insert', { table }, records);
      expect([output.rowCount, await db.value(`SELECT COUNT(*) FROM ${table}`)]).toEqual([
        records.length,
        records.length,
      ]);
      expect(steps.it.details.statements).toBeGreaterThan(1);
    });

    test('maps columns by expressions, and names a table or field that is not there', async () => {
      await insert(
        { lines: ['a', 'bb'] },
        { rows: '{{ lines }}', columns: { id: '{{ len($input) }}', name: '{{ $input }}' } },
      );
      await insert({ id: 3, colour: 'red' }, { extraFields: 'ignore' });
      expect(await names()).toEqual(['a', 'bb', null]);
      const failure = async (config, input) => (await db.run('sql.insert', config, input)).error.message;
      expect(await failure({ table }, [{ id: 4 }, { id: 5, nam: 'x' }])).toMatch(
        /item 1: .* no column "nam"; did you mean "name"\?/i,
      );
      expect(await failure({ table: '{{ name }}' }, { name: AWKWARD })).toContain(
        `has no table "${AWKWARD}"`,
      );
    });
  });

  describe('sql.enrich', () => {
    const enrich = (config, input) =>
      db.runGraph(
        graph(
          {
            it: ['sql.enrich', { connection: 'It', into: 'row', ...config }],
            found: ['log'],
            missed: ['log'],
          },
          ['start > it > found', 'it:reject > missed'],
        ),
        input,
      );
    const query = `SELECT name FROM ${table} WHERE id = {{ id }};`;

    test('asks about many records at once, about equal ones once, and rejects those without a row', async () => {
      await insert(numbered(150));
      const records = [...numbered(151), { id: '1' }, { id: 2 }, { id: null }].map(({ id }) => ({ id }));
      const { output, steps } = await enrich({ query }, records);
      expect(output.found.map(({ id, row }) => [id, lowered(row).name])).toEqual(
        records.filter(({ id }) => id && id < 151).map(({ id }) => [id, `n${id}`]),
      );
      expect(output.missed).toEqual([{ id: 151 }, { id: null }]);
      expect(steps.it.details).toEqual({ matched: 152, missed: 2, requests: 2 });
    });

    test('gives the same rows together as one by one', async () => {
      await insert(
        numbered(2).map((row) => ({
          ...row,
          big: '9007199254740993',
          price: 0.1,
          due: '2026-03-29',
          seen: '2026-03-29T02:30:00',
        })),
      );
      for (const columns of ['t.*', 'id, id']) {
        const config = {
          query: `SELECT ${columns} FROM ${table} t WHERE id = :id`,
          parameters: { id: '{{ id }}' },
        };
        const [together, apart] = await Promise.all(
          [100, 1].map((batchSize) => enrich({ ...config, batchSize }, numbered(2))),
        );
        expect([together.error, together.output.found ?? together.output]).toEqual([
          null,
          apart.output.found ?? apart.output,
        ]);
      }
    });

    test("keeps a query's order, takes all rows, and lets a lone record go on without any", async () => {
      await insert(numbered(3));
      const config = {
        query: `SELECT id FROM ${table} WHERE id > {{ id }} ORDER BY id DESC`,
        take: 'all',
        onMiss: 'continue',
      };
      const found = async (input) => (await enrich(config, input)).steps.it.output.value;
      expect((await found(numbered(2))).map(({ row }) => row.map(lowered))).toEqual([
        [{ id: 3 }, { id: 2 }],
        [{ id: 3 }],
      ]);
      expect(await found({ id: 3 })).toEqual({ id: 3, row: [] });
    });
  });

  describe('the console', () => {
    test('lists tables and columns', async () => {
      const [tables, columns] = await withDatabase(await db.access(), async (database) => [
        await listTables(database),
        await listColumns(database, await findTable(database, table)),
      ]);
      expect(tables.map(({ path }) => path.toLowerCase())).toContain(table);
      expect(columns.map(({ name }) => name.toLowerCase()).join()).toBe(
        'id,name,big,price,due,seen,photo,qty',
      );
      expect(columns.slice(0, 2)).toMatchObject([
        { kind: 'number', isNullable: false, isKey: type !== 'snowflake' },
        { isNullable: true, isKey: false },
      ]);
    });

    test('stops at its limit of rows, and says so', async () => {
      await insert(numbered(3));
      const query = `SELECT id FROM ${table} WHERE name <> :name ORDER BY id`;
      expect(await db.read(query, { name: AWKWARD }, 2)).toMatchObject({ rows: [[1], [2]], isCut: true });
      expect(await db.read(query, { name: AWKWARD }, 3)).toMatchObject({
        rows: [[1], [2], [3]],
        isCut: false,
      });
    });

    test.each([
      'DELETE FROM @',
      'SELECT id FROM @; DELETE FROM @',
      'SELECT id FROM @ DELETE FROM @',
      'WITH gone AS (DELETE FROM @ RETURNING id) SELECT * FROM gone',
      'EXPLAIN ANALYZE DELETE FROM @',
      'SELECT id INTO copied FROM @',
      'DROP TABLE @',
    ])('refuses %s', async (query) => {
      await insert(numbered(1));
      await expect(db.read(query.replaceAll('@', table))).rejects.toMatchObject({ code: 'SQL' });
      expect(await ids('1 = 1')).toEqual([1]);
    });
  });
}
