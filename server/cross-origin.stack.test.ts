import { ServerResponse } from 'node:http';
import { expect, test } from 'vitest';
import { single } from '@/testing/graph';
import { startStack } from '@/testing/stack';
import { setCommonHeaders } from './security-headers';

const stack = await startStack({ worker: false });
const [org, stranger] = [await stack.newOrganization(), await stack.newOrganization()];
const SHOP = 'https://shop.example.com';
const allow = async (origin) =>
  (
    await org.graphql('mutation ($origin: String!) { addAllowedOrigin(origin: $origin) { id origin } }', {
      origin,
    })
  ).addAllowedOrigin;
await allow(SHOP);

const preflight = (origin) =>
  fetch(`${stack.url}/api/graphql`, {
    method: 'OPTIONS',
    headers: { origin, 'access-control-request-method': 'POST' },
  });
const ask = (headers) =>
  fetch(`${stack.url}/api/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify({ query: '{ processes { totalCount } }' }),
  });
const corsOf = ({ status, headers }) => [
  status,
  headers.get('access-control-allow-origin'),
  headers.get('access-control-allow-credentials'),
];

test('a preflight passes only while some organization allows its origin, and never for cookies', async () => {
  const { id, origin } = await allow(' HTTPS://Portal.example.com:443/ ');
  expect(corsOf(await preflight(origin))).toEqual([204, 'https://portal.example.com', null]);
  await org.graphql('mutation ($id: ID!) { removeAllowedOrigin(id: $id) { id } }', { id });
  expect(corsOf(await preflight(origin))).toEqual([403, null, null]);
});

test("one organization's origin does not let another's key in, and nothing is started", async () => {
  const [ours, theirs] = [await org.push(single('log')), await stranger.push(single('log'))];
  const accepted = await org.post(ours, {}, { origin: SHOP });
  expect(corsOf(accepted)).toEqual([202, SHOP, null]);
  expect(accepted.headers.get('access-control-expose-headers')).toContain('x-run-id');
  expect((await stranger.post(theirs, {}, { origin: SHOP })).status).toBe(403);
  expect(await stranger.countRuns()).toBe(0);
  expect((await ask({ origin: SHOP, 'x-api-key': stranger.key })).status).toBe(403);
});

test.for([
  [{}, 200],
  [{ origin: stack.url }, 200],
  [{ origin: 'https://behind.a.proxy.test', 'sec-fetch-site': 'same-origin' }, 200],
  [{ origin: 'http://127.0.0.1:1' }, 403],
  [{ origin: 'null' }, 403],
  [{ 'sec-fetch-site': 'same-site' }, 403],
])('a call with %j gets %i', async ([headers, status]) => {
  expect((await ask({ ...headers, 'x-api-key': org.key })).status).toBe(status);
});

test.for(['*', 'https://*.example.com', 'example.com', 'https://example.com/app', 'null'])(
  '"%s" is no origin',
  async (origin) => {
    await expect(allow(origin)).rejects.toMatchObject({ code: 'BAD_INPUT', field: 'origin' });
  },
);

test('HSTS is sent only where the public address is HTTPS', async () => {
  const headersFor = (publicUrl) => {
    const response = new ServerResponse({ method: 'GET' });
    setCommonHeaders({ web: { publicUrl }, response });
    return response.getHeaders();
  };
  expect(headersFor('https://millrace.example.com')['strict-transport-security']).toBe('max-age=31536000');
  const { headers } = await fetch(`${stack.url}/healthz`);
  expect([headers.get('strict-transport-security'), headers.get('x-frame-options')]).toEqual([null, 'DENY']);
});
