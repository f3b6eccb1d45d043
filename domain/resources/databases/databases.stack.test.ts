import { afterAll, expect, inject, test } from 'vitest';
import { BASE, CLIENT, startAirtable } from '@/testing/airtable';
import { graph, single } from '@/testing/graph';
import { signIn } from '@/testing/people';
import { AWKWARD } from '@/testing/sql/harness';
import { newPostgresDatabase } from '@/testing/sql/postgres';
import { startStack } from '@/testing/stack';

const stack = await startStack();
const api = await stack.newOrganization();
const airtable = await startAirtable();
afterAll(() => airtable[Symbol.asyncDispose]());

const CREATE =
  'mutation ($input: CreateConnectionInput!) { createConnection(input: $input) { id lastTest { message } } }';
const CHOICES = `query ($source: String!, $given: JSON, $search: String) {
  choices(source: $source, given: $given, search: $search) { nodes { value label detail } hasMore }
}`;
const QUERY = `query ($query: String!, $parameters: JSON) {
  queryDatabase(connection: "ERP", query: $query, parameters: $parameters, maxRows: 1) { columns rows isCut }
}`;
const choices = async (source, given, search?) =>
  (await api.graphql(CHOICES, { source, given, search })).choices;
const errorOf = async (client, ...request) => (await client.send(...request)).errors?.[0];

const fields = await newPostgresDatabase(inject('servers').postgresUrl);
await api.graphql(CREATE, { input: { name: 'ERP', type: 'postgres', fields } });
const wide = Array.from({ length: 201 }, (_, index) => `c${index} int`).join();
const nodes = {
  make: [
    'sql',
    {
      connection: 'ERP',
      query: `CREATE SCHEMA old; CREATE TABLE old.wide (${wide}); CREATE TABLE orders (id int PRIMARY KEY, name text)`,
    },
  ],
  fill: ['sql.insert', { connection: 'ERP', table: 'orders', rows: '{{ $trigger }}' }],
};
const filled = await api.runOn('durable', graph(nodes, ['start > make > fill']), [
  { id: 1, name: AWKWARD },
  { id: 2, name: 'Bolt' },
]);

test('whoever has the database tag browses and reads what a run wrote', async () => {
  expect(filled.output).toEqual({ rowCount: 2 });
  const reader = await api.newMember({ tags: ['database:read'] });
  const overview = `{ databases { nodes { name product } } databaseTables(connection: "ERP") { path }
    databaseColumns(connection: "ERP", table: "orders") { name isKey } }`;
  expect(await reader.graphql(overview)).toEqual({
    databases: { nodes: [{ name: 'ERP', product: 'PostgreSQL' }] },
    databaseTables: [{ path: 'orders' }, { path: 'old.wide' }],
    databaseColumns: [
      { name: 'id', isKey: true },
      { name: 'name', isKey: false },
    ],
  });
  const from = async (id) =>
    (
      await reader.graphql(QUERY, {
        query: 'SELECT name FROM orders WHERE id >= :id ORDER BY id',
        parameters: { id },
      })
    ).queryDatabase;
  expect([await from(1), await from(2)]).toEqual([
    { columns: ['name'], rows: [[AWKWARD]], isCut: true },
    { columns: ['name'], rows: [['Bolt']], isCut: false },
  ]);
  expect((await errorOf(reader, QUERY, { query: 'DELETE FROM orders' })).message).toBe(
    'The query may only read, so it cannot have DELETE.',
  );
  expect(
    (await errorOf(reader, CHOICES, { source: 'sql.tables', given: { connection: 'ERP' } })).extensions.code,
  ).toBe('FORBIDDEN');
});

test("another organization's connection is as one that does not exist", async () => {
  const stranger = await stack.newOrganization();
  expect((await errorOf(stranger, QUERY, { query: 'SELECT 1' })).message).toContain('does not exist');
  expect(
    (await errorOf(stranger, CHOICES, { source: 'sql.tables', given: { connection: 'ERP' } })).message,
  ).toContain('does not exist');
});

test('a long list of choices is cut, and searched on the server', async () => {
  const given = { connection: 'ERP', table: 'old.wide' };
  const all = await choices('sql.columns', given);
  expect([all.nodes.length, all.hasMore]).toEqual([200, true]);
  expect(await choices('sql.columns', given, 'C200')).toEqual({
    nodes: [{ value: 'c200', label: 'c200', detail: 'integer' }],
    hasMore: false,
  });
  expect(
    (await errorOf(api, CHOICES, { source: 'sql.columns', given: { ...given, table: 'order' } })).message,
  ).toContain('did you mean "orders"?');
});

test('an Airtable account is connected, fills the pickers, and outlives its tokens', async () => {
  const admin = await signIn(stack.url, { email: api.email });
  const input = {
    name: 'Air',
    type: 'airtable.oauth',
    fields: { ...CLIENT, apiUrl: airtable.url, signInUrl: airtable.url },
  };
  const { id } = (await admin.graphql(CREATE, { input })).createConnection;
  const { beginConnectingAccount } = await admin.graphql(`mutation { beginConnectingAccount(id: "${id}") }`);
  const back = new URL((await fetch(beginConnectingAccount, { redirect: 'manual' })).headers.get('location'));
  const finish =
    'mutation ($code: String, $state: String!) { finishConnectingAccount(code: $code, state: $state) { lastTest { message } } }';
  const { finishConnectingAccount } = await admin.graphql(finish, Object.fromEntries(back.searchParams));
  expect(finishConnectingAccount.lastTest.message).toBe('Airtable lets it reach 2 bases.');

  const place = { connection: 'Air', base: BASE, table: airtable.table };
  const labels = async (what) => (await choices(`airtable.${what}`, place)).nodes.map(({ label }) => label);
  expect(await Promise.all(['bases', 'tables', 'writableFields', 'views'].map(labels))).toEqual([
    ['Warehouse', 'Office'],
    [airtable.table],
    ['EPC', 'Qty', 'Checked'],
    ['Checked'],
  ]);
  for (const EPC of ['first', 'second']) {
    airtable.tokens.clear();
    expect((await api.runOn('express', single('airtable.create', place), { EPC })).output.fields).toEqual({
      EPC,
    });
  }
});

test('a password that is also a word of the data is left in rows and column names, and kept out of errors', async () => {
  const stock = await newPostgresDatabase(inject('servers').postgresUrl, 'warehouse');
  await api.graphql(CREATE, { input: { name: 'Stock', type: 'postgres', fields: stock } });
  const sql = (query) => ['sql', { connection: 'Stock', query }];
  const steps = {
    make: sql(`CREATE TABLE sites (warehouse_id int, name text); CREATE TABLE copies (LIKE sites);
      INSERT INTO sites VALUES (7, 'Main warehouse north')`),
    read: sql('SELECT * FROM sites'),
    copy: ['sql.insert', { connection: 'Stock', table: 'copies', rows: '{{ read.rows }}' }],
  };
  expect(await api.runOn('durable', graph(steps, ['start > make > read > copy']))).toMatchObject({
    error: null,
  });
  expect(
    await api.graphql(
      `{ queryDatabase(connection: "Stock", query: "SELECT * FROM copies") { columns rows } }`,
    ),
  ).toEqual({ queryDatabase: { columns: ['warehouse_id', 'name'], rows: [[7, 'Main warehouse north']] } });
  const columns = await choices('sql.columns', { connection: 'Stock', table: 'copies' });
  expect(columns.nodes.map(({ value }) => value)).toEqual(['warehouse_id', 'name']);

  const { error } = await api.runOn('express', single(...sql("SELECT 'warehouse'::int")));
  expect(error.message).toContain('invalid input syntax for type integer: "[secret]"');
});

test('a refused password that holds the word "password" leaves the error readable', async () => {
  const wrong = { ...fields, password: 'password123' };
  await api.graphql(CREATE, { input: { name: 'Wrong', type: 'postgres', fields: wrong, skipTest: true } });
  const { error } = await api.runOn('express', single('sql', { connection: 'Wrong', query: 'SELECT 1' }));
  expect(error.message).toBe(
    `Could not sign in to PostgreSQL: password authentication failed for user "${fields.username}".`,
  );
});
