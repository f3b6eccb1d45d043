import { sql } from 'drizzle-orm';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { system } from '@/db/system';
import { openPlatform } from '@/runtime/wiring/wiring';
import { apiClient } from '@/testing/api-client';
import { graph, single } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { startPostgresProxy } from '@/testing/postgres-proxy';
import { startStack } from '@/testing/stack';
import { startWeb } from './server';

const stack = await startStack({ worker: false });
const org = await stack.newOrganization();
const proxy = await startPostgresProxy(stack.env.DATABASE_URL);
const platform = openPlatform({ ...stack.env, DATABASE_URL: proxy.url, MILLRACE_LOG_LEVEL: 'error' });
const web = await startWeb(platform, { host: '127.0.0.1', port: 0, secret: stack.env.MILLRACE_SECRET });
afterAll(async () => {
  await web.stop();
  await platform[Symbol.asyncDispose]();
  proxy[Symbol.dispose]();
});
const url = `http://127.0.0.1:${web.port}`;
const api = apiClient(url, org.key);
const post = (path, body) =>
  fetch(url + path, {
    method: 'POST',
    headers: { ...api.credentials, 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });

async function refusal(responding) {
  const response = await responding;
  return [response.status, response.headers.has('retry-after'), await response.text()];
}

test('while the database is paused, callers are told when to try again, and no run is made for them', async () => {
  const process = await org.push(single('respond', { body: 'done' }));
  const form = await org.push(
    graph({ form: ['trigger.form', { fields: [{ name: 'a', type: 'text' }] }] }, []),
  );
  expect((await api.post(process)).status).toBe(200);
  {
    using _paused = proxy.pause();
    const calls = [
      fetch(`${url}/readyz`),
      api.post(process),
      post(`/api/v1/processes/${form.id}/form`, { a: 'a' }),
      post('/api/graphql', { query: '{ queueReason }' }),
    ];
    expect(await Promise.all(calls.map(refusal))).toEqual(
      calls.map(() => [503, true, expect.stringContaining('The database is not answering')]),
    );
    expect((await fetch(`${url}/healthz`)).status).toBe(200);
  }
  expect((await api.post(process)).status).toBe(200);
  expect(await api.countRuns({})).toBe(2);
});

test.for([
  ['with the same key', { 'idempotency-key': 'order-7' }],
  ['with no key', {}],
])(
  'a call that is being committed at a pause gets 503, and has one effect when it is sent again %s',
  async ([, key]) => {
    await using target = await startTarget();
    const nodes = {
      book: ['http', { method: 'POST', url: target.url }],
      end: ['respond', { body: 'booked' }],
    };
    const process = await org.push(graph(nodes, ['start > book > end']));
    const send = () => api.post(process, { mark: 'in the commit' }, key);
    {
      using _paused = proxy.pause('in the commit');
      expect(await refusal(send())).toEqual([
        503,
        true,
        expect.stringContaining('The database is not answering'),
      ]);
    }
    expect(await (await send()).text()).toContain('booked');
    await expect.poll(() => api.countRuns({ processId: process.id })).toBe(1);
    expect(target.calls).toHaveLength(1);
  },
);

const DISK_IS_FULL = [503, true, expect.stringContaining('disk is full')];

test("a full disk beneath the database is a 503, which passes once there's room", async () => {
  const process = await org.push(single('respond', { body: 'done' }));
  const execute = (text) => system(stack.platform.db, (queries) => queries.execute(sql.raw(text)));
  await execute(
    `create function no_room() returns trigger language plpgsql as $$ begin raise disk_full; end $$`,
  );
  await execute('create trigger no_room before insert on runs execute function no_room()');
  const refused = await refusal(api.post(process));
  await execute('drop trigger no_room on runs');
  expect([refused, (await api.post(process)).status]).toEqual([DISK_IS_FULL, 200]);
});

test('so is a full disk beneath the files', async () => {
  const write = vi
    .spyOn(platform.files, 'write')
    .mockRejectedValue(Object.assign(new Error('no space left on device'), { code: 'ENOSPC' }));
  onTestFinished(() => write.mockRestore());
  expect(await refusal(post('/api/v1/storage?name=a.json', {}))).toEqual(DISK_IS_FULL);
});
