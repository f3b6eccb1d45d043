import { beforeAll, beforeEach, expect, test } from 'vitest';
import { LongNumber } from '@/lib/long-number';
import { withDatabase } from '@/nodes/integrations/sql/database';
import { graph } from '../graph';

const TYPES = {
  postgres: { prepare: "CREATE TYPE state AS ENUM ('new', 'done')", state: 'state', time: 'timestamp(3)' },
  mysql: { prepare: '', state: "enum('new', 'done')", time: 'datetime(3)' },
};

/** How `sql.insert` reads cells and names bad ones, on the servers that have all these types of column. */
export function cellsSuite(type: keyof typeof TYPES, db) {
  const { prepare, state, time } = TYPES[type];
  const run = (records, config = {}) => db.run('sql.insert', { table: 'cells', ...config }, records);
  const numbered = (column, values) => values.map((value, index) => ({ id: index + 1, [column]: value }));
  const stored = async (column) =>
    (await db.rows(`SELECT ${column} FROM cells ORDER BY id`)).map((row) => row[column]);
  const [yes, no] = type === 'mysql' ? [1, 0] : [true, false];
  const [id, amount] = [new LongNumber('1234567890123456789'), new LongNumber('99999999999999.99')];

  beforeAll(async () => {
    const define = async (text) => withDatabase(await db.access(), (database) => database.run([text]));
    if (prepare) await define(prepare);
    await define(`CREATE TABLE cells (id int PRIMARY KEY, code varchar(20) UNIQUE, note varchar(5),
      due date, seen ${time}, opens time, price decimal(18, 2), big bigint, small smallint, rush boolean,
      doc json, state ${state}, ref uuid, qty int NOT NULL DEFAULT 1)`);
  });
  beforeEach(async () => {
    await db.rows('DELETE FROM cells');
  });

  test.each([
    [
      'due',
      ['05.03.2027', 20270305, '/Date(1804201200000+0100)/', '00000000'],
      {},
      [...Array(3).fill('2027-03-05'), null],
    ],
    ['due', ['05/03/2027', '31/03/2027'], {}, ['2027-03-05', '2027-03-31']],
    ['due', ['05/03/2027'], { dateOrder: 'mdy' }, ['2027-05-03']],
    [
      'seen',
      ['3/25/2027 2:30:00 PM', '2027-03-25T14:30:00.12Z'],
      {},
      ['2027-03-25T14:30:00', '2027-03-25T14:30:00.12'],
    ],
    [
      'seen',
      [
        '2027-07-01T07:00:00.5Z',
        '1.7.2027 9:00',
        { dateTime: '2027-07-01T00:00:00.0000000', timeZone: 'Pacific Standard Time' },
      ],
      { timezone: 'Europe/Berlin' },
      ['2027-07-01T09:00:00.5', '2027-07-01T09:00:00', '2027-07-01T09:00:00'],
    ],
    ['opens', ['2:30 PM', 'PT14H30M00S', '143000'], {}, Array(3).fill('14:30:00')],
    ['price', ['1.234', '-1.234,50 €', 'n/a', 2.5], {}, [1234, -1234.5, null, 2.5]],
    ['price', ['1.250'], { decimalMark: '.' }, [1.25]],
    ['price', [amount, '99.999.999.999.999,99'], {}, [amount.text, amount.text]],
    ['big', [id, id.text, '12.0'], {}, [id.text, id.text, 12]],
    ['rush', ['ja', 'FALSE', 'X', 0, true], {}, [yes, no, yes, no, yes]],
    [
      'doc',
      ['{"a": [1]}', { id, amount }, `[${id}]`, 'plain', '007', id],
      {},
      [{ a: [1] }, { id, amount }, [id], 'plain', '007', id],
    ],
    ['code', ['05.03.2027', '', id], {}, ['05.03.2027', '', id.text]],
  ])('the column %s takes %j with %j', async (column, values, config, expected) => {
    expect((await run(numbered(column, values), config)).error).toBeNull();
    expect(await stored(column)).toEqual(expected);
  });

  test('empty text is null in every column that is not text', async () => {
    const columns = 'due, seen, opens, price, big, rush, doc, state, ref';
    const all = (value) => Object.fromEntries(columns.split(', ').map((name) => [name, value]));
    expect((await run({ id: 1, ...all('') })).error).toBeNull();
    expect(await db.rows(`SELECT ${columns} FROM cells`)).toEqual([all(null)]);
  });

  test.each([
    ['due', '05/03/2027', 'could be 2027-03-05 or 2027-05-03. Set "dateOrder".'],
    ['due', '30.02.2027', 'is not a date.'],
    ['seen', '2027-03-05T08:00:00+02:00', 'has an offset, and the column has none. Set "timezone"'],
    ['price', '1.234', 'could be 1.234 or 1234. Set "decimalMark".'],
    ['big', 1.5, 'is not a whole number.'],
    ['rush', 'maybe', 'is not true or false.'],
    ['doc', '{"a":', 'is not valid JSON'],
    ['note', 'too long', 'refused'],
    ['small', 40_000, 'refused'],
    ['price', 1e17, 'refused'],
    ['state', 'lost', 'refused'],
    ['ref', 'no-uuid', 'refused'],
    ['opens', 'noon', 'refused'],
    ['qty', '', 'refused'],
  ])('%s = %j is named with its row and column, and nothing is written', async (column, value, cause) => {
    const good = (index) => ({
      id: index,
      code: `c${index}`,
      note: 'fine',
      qty: 2,
      [column]: column === 'qty' ? 2 : null,
    });
    const records = Array.from({ length: 1_010 }, (_, index) => good(index));
    records[1_006][column] = value;
    const { message } = (await run(records)).error;
    expect(message).toContain(`item 1006 (row 1007), column "${column}": `);
    expect(message).toContain(cause);
    expect(await stored('id')).toEqual([]);
  });

  test('a key that comes twice is named at its second row, however far from the first', async () => {
    const records = Array.from({ length: 1_010 }, (_, index) => ({ id: index === 1_004 ? 3 : index }));
    expect((await run(records)).error).toMatchObject({
      code: 'SQL_CONSTRAINT',
      message: expect.stringContaining('(row 1005)'),
    });
  });

  test.each(['update', 'skip'])('an upsert that is to %s goes by its key alone', async (onConflict) => {
    await run({ id: 1, code: 'A', note: 'first' });
    expect((await run({ id: 2, code: 'A', note: 'other' }, { onConflict })).error.code).toBe(
      'SQL_CONSTRAINT',
    );
    expect((await run({ id: 3, note: 'first' }, { onConflict, key: ['note'] })).error.message).toContain(
      'no unique',
    );
    expect(await db.rows('SELECT id, note FROM cells')).toEqual([{ id: 1, note: 'first' }]);
  });

  test('a German CSV file goes in as it is', async () => {
    const nodes = { read: ['table.read', {}], write: ['sql.insert', { connection: 'It', table: 'cells' }] };
    const content = 'ID;Due;Price;Rush\n1;05.03.2027;-1.200,00;ja\n2;;7;\n';
    await db.runGraph(graph(nodes, ['start > read > write']), {}, { files: [{ name: 'a.csv', content }] });
    expect(await db.rows('SELECT due, price, rush FROM cells ORDER BY id')).toEqual([
      { due: '2027-03-05', price: -1200, rush: yes },
      { due: null, price: 7, rush: null },
    ]);
  });

  test('long numbers are bound with every digit, and find only their own row in a column of text', async () => {
    const input = { id, amount, next: new LongNumber('1234567890123456790') };
    const insert = `INSERT INTO cells (id, code, big, price, doc) VALUES
      (1, {{ id }}, {{ id }}, {{ amount }}, {{ [id, amount] }}), (2, {{ next }}, {{ next }}, 0, NULL)`;
    await db.rows(insert, input);
    for (const condition of [
      'big = {{ id }}',
      'code = {{ id }}',
      'code IN ({{ [id] }})',
      'price = {{ amount }}',
    ])
      expect(await db.rows(`SELECT big, price, doc FROM cells WHERE ${condition}`, input)).toEqual([
        { big: id.text, price: amount.text, doc: [id, amount] },
      ]);
    expect(await db.rows('SELECT {{ id }} + 1 AS n, {{ amount }} AS amount', input)).toEqual([
      { n: input.next.text, amount: amount.text },
    ]);

    const query = 'SELECT big FROM cells WHERE id = 1';
    const nodes = {
      read: ['sql', { connection: 'It', query, returns: 'scalar' }],
      check: ['transform', { template: `{{ [value == "${id}", value == "${input.next}"] }}` }],
    };
    expect((await db.runGraph(graph(nodes, ['start > read > check']))).output).toEqual([true, false]);
  });
}
