import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { apiClient } from '@/testing/api-client';
import { graph, single } from '@/testing/graph';
import { startStack } from '@/testing/stack';

const MEGABYTE = 1024 * 1024;
const limits = { requests: { each: 3, all: 7 }, bodyBytes: { each: MEGABYTE, all: 1.5 * MEGABYTE } };
const { url, newOrganization } = await startStack({ worker: false, web: { limits } });

const pure = () => single('respond', { body: 'done' });
const webhookOf = ({ id }) => `/api/v1/processes/${id}/webhook`;

/** Requests that the server has taken on, and whose bodies have not ended. */
async function holdOpen({ credentials }, path, { count = 1, sent = '', more = {} } = {}) {
  const pending = new DisposableStack();
  for (let opened = 0; opened < count; opened += 1) {
    const headers = { ...credentials, 'content-type': 'application/json', expect: '100-continue', ...more };
    const call = request(url + path, { method: 'POST', headers, agent: false });
    pending.defer(() => call.destroy());
    await new Promise((resolve, reject) =>
      call.on('continue', resolve).on('response', reject).on('error', reject),
    );
    call.write(sent);
  }
  return pending;
}

async function turnedAway(responding) {
  const response = await responding;
  await response.arrayBuffer();
  return [response.status, response.headers.get('retry-after')];
}

const graphql = ({ credentials }) =>
  fetch(`${url}/api/graphql`, {
    method: 'POST',
    headers: { ...credentials, 'content-type': 'application/json' },
    body: JSON.stringify({ query: '{ __typename }' }),
  });

test('an organization with too many requests open gets 429 on every way in, and nobody else does', async () => {
  const [noisy, quiet] = [await newOrganization(), await newOrganization()];
  const [own, other] = [await noisy.push(pure()), await quiet.push(pure())];
  const form = await noisy.push(
    graph({ form: ['trigger.form', { fields: [{ name: 'a', type: 'text' }] }] }, []),
  );
  const member = await noisy.newMember();
  {
    using _held = await holdOpen(noisy, webhookOf(own), { count: 3 });
    const upload = { method: 'POST', headers: noisy.credentials, body: 'a,b' };
    for (const call of [
      () => noisy.post(own),
      () => graphql(noisy),
      () => fetch(`${url}/api/v1/storage?name=a.csv`, upload),
      () => fetch(`${url}/api/v1/items.csv`, { headers: noisy.credentials }),
      () => fetch(`${url}/api/v1/processes/${form.id}/form`, { method: 'POST' }),
    ])
      expect(await turnedAway(call())).toEqual([429, '1']);
    expect((await (await noisy.post(own)).json()).detail).toContain('3 requests open');
    expect([(await quiet.post(other)).status, (await graphql(member)).status]).toEqual([200, 200]);
  }
  await expect.poll(async () => (await graphql(noisy)).status).toBe(200);
  expect(await noisy.countRuns()).toBe(0);
});

test('visitors have one share; a full server gives 503, and still says that it is alive', async () => {
  const [first, second] = [await newOrganization(), await newOrganization()];
  {
    using _visitors = await holdOpen(apiClient(url), '/api/graphql', { count: 3 });
    expect(await turnedAway(graphql(apiClient(url)))).toEqual([503, '1']);
    using _first = await holdOpen(first, '/api/graphql', { count: 3 });
    using _second = await holdOpen(second, '/api/graphql');
    expect(await turnedAway(graphql(second))).toEqual([503, '1']);
    expect((await fetch(`${url}/healthz`)).status).toBe(200);
  }
  await expect.poll(async () => (await graphql(second)).status).toBe(200);
});

test('bodies in memory are bounded for each organization and for all, also those that come compressed', async () => {
  const [noisy, quiet] = [await newOrganization(), await newOrganization()];
  const [own, other] = [await noisy.push(pure()), await quiet.push(pure())];
  const text = (megabytes) => 'a'.repeat(megabytes * MEGABYTE);
  {
    using _held = await holdOpen(noisy, webhookOf(own), { count: 2, sent: text(0.3) });
    await expect.poll(() => turnedAway(noisy.post(own, text(0.41)))).toEqual([429, '1']);
    const compressed = noisy.post(own, gzipSync(text(0.5)), { 'content-encoding': 'gzip' });
    expect(await turnedAway(compressed)).toEqual([429, '1']);
    expect(await turnedAway(quiet.post(other, text(0.95)))).toEqual([503, '1']);
    expect((await quiet.post(other, text(0.5))).status).toBe(200);
  }
  await expect.poll(() => turnedAway(noisy.post(own, text(1)))).toEqual([200, null]);
});

test('a body that names its length has its room from the start, so later ones cannot crowd it out', async () => {
  const org = await newOrganization();
  const process = await org.push(pure());
  using _begun = await holdOpen(org, webhookOf(process), { more: { 'content-length': MEGABYTE } });
  expect(await turnedAway(org.post(process, 'a'))).toEqual([429, '1']);
});
