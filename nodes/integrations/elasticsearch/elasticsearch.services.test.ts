import { expect, test } from 'vitest';
import { readNumber } from '@/lib/long-number';
import { AWKWARD, connectorHarness } from '@/testing/connectors';
import { startElasticsearch } from '@/testing/services/elasticsearch';

const server = await startElasticsearch();
const { connect, tested, output, failure } = await connectorHarness();
const { port, username, password, certificate: caCertificate } = server;
const fields = { host: 'localhost', port, username, password, tls: true, caCertificate };
const connection = await connect('elasticsearch', fields);
const store = (index, document, more = {}) =>
  output('elasticsearch.index', { connection, index, waitUntilSearchable: true, ...more }, document);

test('Test tells a wrong password, certificate and address apart', async () => {
  expect(await tested('elasticsearch', fields)).toBe('Works: Elasticsearch answered, and shows 0 indexes.');
  expect(await tested('elasticsearch', { ...fields, password: 'another one' })).toContain(
    'refused: unable to authenticate',
  );
  expect(await tested('elasticsearch', { ...fields, caCertificate: undefined })).toContain('self-signed');
  expect(await tested('elasticsearch', { ...fields, host: '127.0.0.2' })).toContain('MILLRACE_ALLOW_HOSTS');
});

test('an id and a value arrive as they are, and the same id replaces', async () => {
  const id = `a/b?${AWKWARD}`;
  expect(await store('people', { id, name: 'first' }, { id: '{{ id }}' })).toEqual({
    id,
    index: 'people',
    result: 'created',
  });
  expect(await store('people', { id, name: AWKWARD }, { id: '{{ id }}' })).toMatchObject({
    result: 'updated',
  });
  const search = { connection, index: 'people', query: '{ "term": { "name.keyword": "{{ name }}" } }' };
  expect(await output('elasticsearch.search', search, { name: AWKWARD })).toMatchObject({
    total: 1,
    hits: [{ id, document: { name: AWKWARD } }],
  });
});

test('hits are counted, sorted and cut, and a 19-digit number keeps its digits', async () => {
  for (const total of [1, 2, 3]) await store('orders', { total });
  await store('orders', { total: readNumber('1234567890123456789') });
  const search = { connection, index: 'ord*', sort: [{ field: 'total', desc: true }], size: 2 };
  const { total, hits } = await output('elasticsearch.search', search);
  expect([total, hits.map(({ document }) => document.total)]).toEqual([4, ['1234567890123456789', 3]]);
  const stored = await server.direct.search({ index: 'orders', sort: { total: 'desc' }, size: 1 });
  expect(stored.hits.hits[0]._source.total).toBeTypeOf('number');
});

test('without a size, a search gives every hit or fails', async () => {
  const operations = Array.from({ length: 10_001 }, (_, n) => [{ index: {} }, { n }]).flat();
  await server.direct.bulk({ index: 'many', operations, refresh: true });
  const search = { connection, index: 'many' };
  const { hits } = await output('elasticsearch.search', {
    ...search,
    query: { range: { n: { lt: 25 } } },
    from: 5,
  });
  expect(hits).toHaveLength(20);
  expect(await failure('elasticsearch.search', search)).toMatch(/^10,001 documents match.*"size"/);
});

test.each(['*', 'orders,people', '_all'])('the value %s cannot widen a search', async (name) => {
  expect(await failure('elasticsearch.search', { connection, index: '{{ name }}' }, { name })).toContain(
    'could name other indexes',
  );
});

test('refusals, too large a result and a stopped server are named', async () => {
  expect(await failure('elasticsearch.search', { connection, index: 'none' })).toBe(
    'Elasticsearch refused: no such index [none].',
  );
  expect(await failure('elasticsearch.index', { connection, index: 'orders' }, { total: 'many' })).toContain(
    'failed to parse field [total]',
  );
  for (const n of [1, 2]) await store('large', { n, text: ' '.repeat(6_000_000) });
  expect(await failure('elasticsearch.search', { connection, index: 'large' })).toContain('limit of 10 MB');
  await server.stop();
  expect(await failure('elasticsearch.search', { connection, index: 'orders' })).toMatch(
    /^Could not use Elasticsearch at localhost/,
  );
});
