import { MongoClient } from 'mongodb';
import { afterAll, expect, test } from 'vitest';
import { servicesOfOrganization } from '@/domain/resources/connections/services';
import { readNumber } from '@/lib/long-number';
import { NODE_RUNNERS } from '@/nodes/runners';
import { AWKWARD, connectorHarness } from '@/testing/connectors';
import { startFerretDb } from '@/testing/services/ferretdb';

const server = await startFerretDb();
const direct = await MongoClient.connect(`mongodb://127.0.0.1:${server.port}`);
afterAll(() => direct.close());
const { platform, org, connect, tested, output, failure } = await connectorHarness();
const fields = { host: 'localhost', port: server.port };
const connection = await connect('mongodb', fields);
const inCollection = (collection) => ({ connection, database: 'shop', collection });

test('Test reaches an allowed server and no other', async () => {
  expect(await tested('mongodb', fields)).toMatch(/^Works: MongoDB answered/);
  expect(await tested('mongodb', { ...fields, host: '127.0.0.2' })).toContain('MILLRACE_ALLOW_HOSTS');
});

test('a document keeps its values and their types, and is found by its id', async () => {
  const document = {
    name: '{{ name }}',
    at: { $date: '{{ at }}' },
    serial: { $numberLong: '{{ serial }}' },
    sku: '007',
  };
  const input = { name: AWKWARD, at: '2026-03-01T08:00:00.000Z', serial: '9007199254740993' };
  const { insertedId } = await output('mongodb.insert', { ...inCollection('typed'), document }, input);
  expect(await direct.db('shop').collection('typed').findOne({}, { useBigInt64: true })).toMatchObject({
    name: AWKWARD,
    at: new Date(input.at),
    serial: 9007199254740993n,
  });
  const filter = { _id: { $oid: '{{ id }}' }, name: '{{ name }}' };
  expect(
    await output('mongodb.find', { ...inCollection('typed'), filter }, { id: insertedId, name: AWKWARD }),
  ).toEqual({
    count: 1,
    documents: [{ _id: insertedId, ...input, sku: '007' }],
  });
});

test('a list is inserted, then filtered, sorted and cut, and an operator in the data finds nothing', async () => {
  const orders = [1, 2, 3, 4].map((total) => ({ total, customer: 'c' }));
  expect(await output('mongodb.insert', inCollection('orders'), orders)).toMatchObject({ count: 4 });
  const find = {
    ...inCollection('orders'),
    filter: { customer: '{{ customer }}', total: { $gt: 1 } },
    sort: [{ field: 'total', desc: true }],
    fields: ['total'],
    skip: 1,
    limit: 5,
  };
  const { documents } = await output('mongodb.find', find, { customer: 'c' });
  expect(documents).toEqual([3, 2].map((total) => ({ _id: expect.any(String), total })));
  expect((await output('mongodb.find', find, { customer: { $ne: null } })).count).toBe(0);
});

test('a long id is stored as a Long, and told from its neighbour', async () => {
  const [id, neighbour] = ['7300000000000000123', '7300000000000000124'].map(readNumber);
  await output('mongodb.insert', inCollection('long'), [{ id }, { id: neighbour }]);
  expect(
    await direct
      .db('shop')
      .collection('long')
      .countDocuments({ id: { $type: 'long' } }),
  ).toBe(2);
  const found = await output('mongodb.find', { ...inCollection('long'), filter: { id: '{{ id }}' } }, { id });
  expect(found.documents).toMatchObject([{ id: id.text }]);
});

test('without a limit, every document is found', async () => {
  await output(
    'mongodb.insert',
    inCollection('many'),
    Array.from({ length: 250 }, (_, n) => ({ n })),
  );
  expect((await output('mongodb.find', inCollection('many'))).count).toBe(250);
});

test('a step that is repeated after a crash adds no second copy, but a taken id is refused', async () => {
  const context = {
    config: { ...inCollection('again'), document: [{ n: 1 }, { n: 1 }] },
    services: servicesOfOrganization(platform, org.organizationId),
    evaluate: { text: String, value: (fixed) => fixed },
    signal: new AbortController().signal,
    stepKey: 'the same step',
    markSent() {},
  };
  const attempt = async () => (await NODE_RUNNERS.get('mongodb.insert').buildRequest(context)).send(context);
  expect(await attempt()).toEqual(await attempt());
  expect(await direct.db('shop').collection('again').countDocuments()).toBe(2);

  await output('mongodb.insert', inCollection('again'), { _id: 'taken' });
  expect(await failure('mongodb.insert', inCollection('again'), { _id: 'taken' })).toMatch(
    /^MongoDB refused: E11000/,
  );
});

test('a result past the limit is refused, and a restarted server is found again', async () => {
  await direct
    .db('shop')
    .collection('large')
    .insertMany(Array.from({ length: 11 }, () => ({ text: 'x'.repeat(1_000_000) })));
  expect(await failure('mongodb.find', inCollection('large'))).toContain('limit of 10 MB');
  await server.stop();
  expect(await failure('mongodb.find', inCollection('orders'))).toMatch(
    /^Could not use MongoDB at localhost/,
  );
  await server.start();
  expect((await output('mongodb.find', inCollection('orders'))).count).toBe(4);
});
