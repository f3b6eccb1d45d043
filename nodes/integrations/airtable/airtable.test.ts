import { afterAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { readNumber } from '@/lib/long-number';
import { BASE, startAirtable, TOKEN } from '@/testing/airtable';
import { evaluatorOf } from '@/testing/expressions';
import { givenConnection } from '@/testing/given-connection';
import { single } from '@/testing/graph';
import { runFile, singletons } from '@/testing/memory';
import { oneNode } from '@/testing/one-node';
import { call } from './api';
import { fillFormula } from './formula';

const airtable = await startAirtable();
afterAll(() => airtable[Symbol.asyncDispose]());
beforeEach(() => {
  airtable.records.clear();
  airtable.calls.length = 0;
});

const PLACE = { connection: 'It', base: BASE, table: airtable.table };

function runAt(place, operation, config, input = {}, settings = undefined) {
  const services = givenConnection('airtable.token', { token: TOKEN, apiUrl: airtable.url });
  return runFile(single(`airtable.${operation}`, { ...place, ...config }, settings), input, { services });
}
const run = (...args) => runAt(PLACE, ...args);
async function output(...args) {
  const result = await run(...args);
  expect(result.error).toBeNull();
  return result.output;
}
const pallets = (count) => Array.from({ length: count }, (_, index) => ({ EPC: `E${index}`, Qty: index }));

test('lists the bases of every page, and the tables of one', async () => {
  expect((await runAt({ connection: 'It' }, 'bases', {})).output).toMatchObject({
    bases: [{ name: 'Warehouse' }, { name: 'Office' }],
    offset: null,
  });
  const { output: schema } = await runAt({ connection: 'It' }, 'schema', {
    base: `https://airtable.com/${BASE}/tbl1?x`,
  });
  expect(schema.tables[0].fields).toHaveLength(4);
});

test('a record is created, changed, read and deleted', async () => {
  const { id } = await output('create', { typecast: true }, { EPC: '007', Qty: '3', Checked: false });
  await output('update', { recordId: '{{ id }}', fields: { Qty: '{{ 0 }}' } }, { id });
  expect((await output('get', { recordId: id })).fields).toEqual({ EPC: '007', Qty: 0 });
  expect(await output('delete', { recordId: id })).toEqual({ id, deleted: true });
  expect((await run('get', { recordId: id })).error.message).toBe(
    'Airtable refused: NOT_FOUND. Check the base, the table and the record.',
  );
});

test('a long id is written and found as text, and a long amount goes as a number', async () => {
  const input = { EPC: readNumber('7300000000000000123'), Qty: readNumber('99999999999999.99') };
  await output('create', {}, input);
  expect(airtable.calls[0].body).toContain('{"EPC":"7300000000000000123","Qty":99999999999999.99}');
  expect((await output('list', { formula: '{EPC} = {{ EPC }}' }, input)).records).toHaveLength(1);
  expect(fillFormula('{Qty} < {{ -Qty }}', evaluatorOf(input))).toBe('{Qty} < (-99999999999999.99)');
});

test('lists are written ten at a time, in either shape', async () => {
  const created = await output('createMany', {}, [...pallets(22), { fields: { EPC: 'last' } }]);
  expect([created.length, created.at(-1).fields, airtable.calls.length]).toEqual([23, { EPC: 'last' }, 3]);
  await output(
    'updateMany',
    {},
    created.map(({ id }) => ({ id, Checked: true })),
  );
  await output('updateMany', { matchOn: ['EPC'] }, [{ EPC: 'E1', Qty: 50 }, { EPC: 'new' }]);
  expect([airtable.records.size, airtable.records.get(created[1].id).fields]).toEqual([
    24,
    { EPC: 'E1', Qty: 50, Checked: true },
  ]);
  expect(await output('deleteMany', { recordIds: '{{ $input }}' }, created.slice(2))).toHaveLength(21);
  await output('deleteMany', { recordIds: `${created[0].id}, ${created[1].id}` });
  expect(airtable.records.size).toBe(1);
});

test('reads every page, or one and then the rest, with a view, an order and a limit', async () => {
  await output(
    'createMany',
    {},
    pallets(7).map((each) => ({ ...each, Checked: each.Qty > 0 })),
  );
  const config = {
    pageSize: 2,
    view: 'Checked',
    fields: ['Qty'],
    sort: [{ field: 'Qty', direction: 'desc' }],
    maxRecords: '{{ 5 }}',
  };
  const first = await output('list', { ...config, allPages: false });
  const rest = await output('list', { ...config, offset: '{{ offset }}' }, first);
  expect([...first.records, ...rest.records].map(({ fields }) => fields)).toEqual(
    [6, 5, 4, 3, 2].map((Qty) => ({ Qty })),
  );
  expect(rest.offset).toBeNull();

  airtable.upsets.push(...Array(2).fill({ status: 200, body: { records: [], offset: 'same' } }));
  expect((await run('list', {})).error.message).toContain('the same page twice');
});

test.each([`O'Brien"; --`, "x', TRUE(), '", 'ends in \\', '\\" & {Qty}\n$&'])(
  '%j stays a value in a formula',
  async (EPC) => {
    await output('createMany', {}, [{ EPC }, { EPC: 'other' }]);
    for (const value of ['{{ EPC }}', "'{{ EPC }}'", '"{{ EPC }}"']) {
      const { records } = await output('list', { formula: `{EPC} = ${value}` }, { EPC });
      expect(records.map(({ fields }) => fields)).toEqual([{ EPC }]);
    }
  },
);

test.each([
  ['{{ formula }}', 'is only a value'],
  ['{Qty {{ unit }}} = 1', "in a field's name"],
  ["{EPC} = '\\{{ a }}'", 'backslash'],
  ["{EPC} = '{{ a }}", 'never closed'],
])('publishing refuses the formula %s', (formula, reason) => {
  expect(oneNode('airtable.list').problems({ ...PLACE, formula })).toEqual([expect.stringContaining(reason)]);
});

test('an id that is empty or a path is refused before any call', async () => {
  for (const id of [null, '../tbl1'])
    expect((await run('delete', { recordId: '{{ id }}' }, { id })).error.message).toContain(
      'Expected the id of a record',
    );
  expect(airtable.calls).toEqual([]);
});

test('an outage is retried, unless that would create records twice', async () => {
  const retry = { retry: { maxAttempts: 2 } };
  airtable.upsets.push({ status: 503 });
  expect((await run('createMany', {}, pallets(11), retry)).output).toHaveLength(11);
  airtable.upsets.push({ status: 504 });
  expect((await run('createMany', {}, pallets(11), retry)).error.code).toBe('OUTCOME_UNKNOWN');
  airtable.upsets.push(null, { status: 503 });
  const { error, steps } = await run('createMany', {}, pallets(11), retry);
  expect(error.message).toContain('The first 10 of 11 records were done.');
  expect([steps.it.details.done.length, airtable.records.size]).toEqual([10, 21]);
});

test('a base gets five requests a second, and none for half a minute after a 429', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const start = performance.now();
  const sentAt = [];
  const request = async () => ({
    status: sentAt.push(performance.now() - start) === 7 ? 429 : 200,
    headers: {},
    body: Buffer.from('{}'),
  });
  const access = {
    connection: { id: 'paced', fields: { token: TOKEN } },
    network: { request },
    singletons,
    signal: new AbortController().signal,
  };
  const calls = Promise.all(
    Array.from({ length: 11 }, () => call(access, { method: 'GET', path: [], base: BASE })),
  );
  await vi.runAllTimersAsync();
  await calls;
  const inSecondFrom = (from) => sentAt.filter((at) => at >= from && at <= from + 1_000).length;
  expect([sentAt.length, Math.max(...sentAt.map(inSecondFrom)), sentAt.at(-1) - sentAt[6]]).toEqual([
    12, 5, 30_000,
  ]);
});
