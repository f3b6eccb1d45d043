import { describe, expect, test } from 'vitest';
import { apiClient } from '@/testing/api-client';
import orderTier from '@/testing/cases/processes/order-tier.json';
import { graph, single } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { startStack } from '@/testing/stack';

const stack = await startStack();
const [org, stranger] = [await stack.newOrganization(), await stack.newOrganization()];

const CREATE_KEY =
  'mutation ($input: CreateApiKeyInput!) { createApiKey(input: $input) { key apiKey { id } } }';
const newKey = async (input = {}) =>
  (await org.graphql(CREATE_KEY, { input: { name: 'Test', ...input } })).createApiKey;
const withKey = async (input) => apiClient(stack.url, (await newKey(input)).key);
const JSON_TYPE = { 'content-type': 'application/json' };
const durable = (last) => graph({ pause: ['wait', { seconds: 0.05 }], it: last }, ['start > pause > it']);

describe('a refused call gets a plain reason, and makes no run', async () => {
  const process = await org.push(orderTier);
  const oversized = Buffer.alloc(25 * 2 ** 20 + 1, ' ');
  async function revoked() {
    const { key, apiKey } = await newKey();
    await org.graphql('mutation ($id: ID!) { revokeApiKey(id: $id) { id } }', { id: apiKey.id });
    return apiClient(stack.url, key);
  }

  test.for([
    [
      'broken JSON',
      400,
      /not valid JSON: .* line 1, column 9/,
      () => org.post(process, '{"id": 1', JSON_TYPE),
    ],
    ['a body over 25 MB', 413, /limit of 25 MB/, () => org.post(process, oversized, JSON_TYPE)],
    [
      'a body over 25 MB of unknown length',
      413,
      /limit of 25 MB/,
      () => org.post(process, new Blob([oversized]).stream(), JSON_TYPE),
    ],
    ['no key', 401, /Send an API key/, () => apiClient(stack.url).post(process)],
    ['a wrong key', 401, /not known/, () => apiClient(stack.url, 'mr_wrong').post(process)],
    ['a revoked key', 401, /revoked/, async () => (await revoked()).post(process)],
    [
      'an expired key',
      401,
      /expired/,
      async () => (await withKey({ expiresAt: '2020-01-01T00:00:00Z' })).post(process),
    ],
    [
      'a key for other processes',
      403,
      /not allowed/,
      async () => (await withKey({ allowedProcessIds: [] })).post(process),
    ],
    ["another organization's key", 404, /no process with this id/, () => stranger.post(process)],
    ['an id that is none', 404, /no process with this id/, () => org.post({ id: 'nonsense' })],
    [
      'a POST to its page',
      405,
      new RegExp(`POST to /api/v1/processes/${process.id}/webhook`),
      () => fetch(`${stack.url}/processes/${process.id}`, { method: 'POST' }),
    ],
    ['GET', 405, /takes POST/, () => fetch(process.webhookUrl)],
  ])('%s: %i', async ([, status, reason, call]) => {
    const response = await call();
    expect([response.status, response.headers.get('content-type')]).toEqual([
      status,
      'application/problem+json',
    ]);
    expect(await response.json()).toMatchObject({ status, detail: expect.stringMatching(reason) });
    expect(await org.countRuns({ processId: process.id })).toBe(0);
  });
});

test('a key over its rate limit gets 429 and is told when to come back', async () => {
  const [process, limited] = [await org.push(single('log')), await withKey({ rateLimitPerMinute: 3 })];
  const responses = await Promise.all(Array.from({ length: 5 }, () => limited.post(process)));
  expect(responses.map(({ status }) => status).sort()).toEqual([202, 202, 202, 429, 429]);
  expect(responses.find(({ status }) => status === 429).headers.get('retry-after')).toMatch(/^\d+$/);
});

test('without a respond node the answer is 202, and the run is already stored', async () => {
  const response = await apiClient(stack.url).post(
    await org.push(durable(['log'])),
    { n: 1 },
    { authorization: `Bearer ${org.key}` },
  );
  const runId = response.headers.get('x-run-id');
  expect([response.status, await response.json()]).toEqual([202, { runId }]);
  expect((await org.run(runId)).input).toEqual({ n: 1 });
});

test('a durable run answers before it goes on to wait', async () => {
  const file = graph(
    {
      answer: ['respond', { status: 201, headers: { Location: '/orders/{{ id }}' } }],
      pause: ['wait', { seconds: 3600 }],
    },
    ['start > answer > pause'],
  );
  const response = await org.post(await org.push(file), { id: 7 });
  expect([response.status, response.headers.get('location'), await response.json()]).toEqual([
    201,
    '/orders/7',
    { id: 7 },
  ]);
  await org.reaches(response.headers.get('x-run-id'), 'WAITING');
});

test.for([single, (...node) => durable(node)])(
  'a run that fails before it answers gives 500 and names the node (%#)',
  async (shape) => {
    const response = await org.post(await org.push(shape('respond', { body: '{{ 1 / n }}' })), { n: 0 });
    expect(await response.json()).toMatchObject({
      status: 500,
      node: 'it',
      runId: response.headers.get('x-run-id'),
      detail: expect.stringContaining('divide by zero'),
    });
  },
);

test.for(['pure', 'express', 'durable'])(
  'a repeated Idempotency-Key gives the first %s run',
  async (mode) => {
    await using target = await startTarget();
    const work = mode === 'pure' ? ['log'] : ['http', { url: target.url }];
    const file = graph(
      { work, answer: ['respond', { body: '{{ $trigger }}' }] },
      ['start > work > answer'],
      mode === 'express' ? { mode } : undefined,
    );
    const process = await org.push(file);
    const responses = await Promise.all(
      [1, 2, 3, 4].map((n) => org.post(process, { n }, { 'idempotency-key': 'order 7' })),
    );
    const answers = await Promise.all(
      responses.map(async (each) => `${each.headers.get('x-run-id')} ${await each.text()}`),
    );
    expect(answers).toEqual(Array(4).fill(expect.stringMatching(/ \{"n":\d\}$/)));
    expect([
      new Set(answers).size,
      await org.countRuns({ processId: process.id }),
      target.calls.length,
    ]).toEqual([1, 1, mode === 'pure' ? 0 : 1]);
  },
);

test('an HTML answer is escaped, sandboxed, and cannot set a cookie', async () => {
  const config = {
    body: '<p>{{ name }}</p>',
    headers: { 'Content-Type': 'text/html', 'Set-Cookie': 'a=b', 'Content-Security-Policy': 'none' },
  };
  const response = await org.post(await org.push(single('respond', config)), { name: '<script>' });
  expect(await response.text()).toBe('<p>&lt;script&gt;</p>');
  expect([response.headers.get('set-cookie'), response.headers.get('content-security-policy')]).toEqual([
    null,
    "sandbox; default-src 'none'",
  ]);
});

test('an answer is sent in the form and the charset that its type names', async () => {
  const config = { headers: { 'Content-Type': 'application/x-www-form-urlencoded; charset=ISO-8859-1' } };
  const response = await org.post(await org.push(single('respond', config)), { to: { city: 'Köln' } });
  expect(await response.text()).toBe('to%5Bcity%5D=K%F6ln');
});

test('$request has the headers and the query, but no credentials', async () => {
  const { webhookUrl } = await org.push(single('respond', { body: '{{ $request }}' }));
  const headers = { 'x-api-key': org.key, authorization: 'Basic hush', cookie: 'a=hush', 'x-door': '3' };
  const text = await (
    await fetch(`${webhookUrl}?tag=a&tag=b&site=north`, { method: 'POST', headers })
  ).text();
  expect(JSON.parse(text)).toMatchObject({
    headers: { 'x-door': '3' },
    query: { tag: ['a', 'b'], site: 'north' },
  });
  expect(text).not.toMatch(new RegExp(`hush|${org.key}`));
});

test('a form post cannot reach GraphQL, so another site cannot forge one', async () => {
  const response = await fetch(`${stack.url}/api/graphql`, {
    method: 'POST',
    body: '{"query":"{ needsSetup }"}',
  });
  expect([response.status, (await response.json()).errors[0].extensions.code]).toEqual([400, 'BAD_INPUT']);
});
