import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import orderTier from '@/testing/cases/processes/order-tier.json';
import { graph } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { millrace, startInstallation } from '@/testing/installation';
import { freePort } from '@/testing/server-process';
import { identify, isAlive } from '../machine/process-identity.mjs';

const installation = await startInstallation();
afterAll(() => installation[Symbol.asyncDispose]());
const firstSetupUrl = installation.setupUrl;
const api = await installation.createOrganization();
const { url, data } = installation;

const readiness = () => fetch(`${url}/readyz`).then(({ status }) => status, String);
const call = (target, settings?) => graph({ call: ['http', { url: target }] }, ['start > call'], settings);

function spareFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('a pushed process answers its webhook, and is pulled as it was pushed', async () => {
  const env = { MILLRACE_URL: url, MILLRACE_KEY: api.key };
  const pushed = JSON.parse(
    (await millrace(['push', 'testing/cases/processes/order-tier.json'], { env })).stdout,
  );
  expect(pushed).toEqual({
    id: expect.any(String),
    version: 1,
    webhookUrl: `${url}/api/v1/processes/${pushed.id}/webhook`,
  });
  expect(await (await api.post(pushed, { id: 1, qty: 3, price: 19.5 })).text()).toBe(
    '{"id":1,"total":58.5,"tier":"high"}',
  );

  const pulled = await millrace(['pull', 'Order tier', '--url', url, '--key', api.key]);
  expect(JSON.parse(pulled.stdout)).toEqual(orderTier);
  expect(JSON.parse((await millrace(['push', '-'], { env, input: pulled.stdout })).stdout)).toMatchObject({
    id: pushed.id,
    version: 1,
  });
});

test("a call that offers HTTP/2, as Java's client does, is answered also after a page has been served", async () => {
  const { id } = await api.push(orderTier);
  expect((await fetch(`${url}/login`)).status).toBe(200);
  const headers = {
    connection: 'Upgrade, HTTP2-Settings',
    upgrade: 'h2c',
    'http2-settings': '',
    'content-type': 'application/json',
    'x-api-key': api.key,
  };
  const sent = request(`${url}/api/v1/processes/${id}/webhook`, { method: 'POST', headers });
  const [response] = await once(sent.end('{"id":1,"qty":3,"price":19.5}'), 'response');
  expect(await json(response)).toEqual({ id: 1, total: 58.5, tier: 'high' });
});

test('push spares unpublished work unless forced, and takes several files', async () => {
  const env = { MILLRACE_URL: url, MILLRACE_KEY: api.key };
  const [edited, other] = [call('https://example.com/a'), call('https://example.com/b')];
  const folder = spareFolder();
  const paths = [edited, other, other].map((file, index) => {
    writeFileSync(join(folder, `${index}.json`), JSON.stringify(file));
    return join(folder, `${index}.json`);
  });
  const { id } = await api.push(edited);
  await api.graphql(
    'mutation ($id: ID!, $file: JSON!) { saveDraft(id: $id, file: $file, revision: 1) { id } }',
    {
      id,
      file: { ...edited, description: 'Half done' },
    },
  );

  const refused = await millrace(['push', paths[0], paths[1]], { env });
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('has unpublished changes') });
  expect(JSON.parse(refused.stdout)).toMatchObject([
    { error: expect.stringContaining('--force') },
    { version: 1 },
  ]);
  expect(await millrace(['push', ...paths, '--force'], { env })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`are both called "${other.name}"`),
  });
  expect(JSON.parse((await millrace(['push', paths[0], '--force'], { env })).stdout)).toMatchObject({
    id,
    version: 1,
  });

  await api.graphql('mutation ($id: ID!) { renameProcess(id: $id, name: "Renamed") { id } }', { id });
  expect(JSON.parse((await millrace(['pull', 'Renamed'], { env })).stdout)).toEqual({
    ...edited,
    name: 'Renamed',
  });
});

test('the set-up link is printed at the first start, and is void once there is an organization', async () => {
  const input = {
    token: new URL(firstSetupUrl).searchParams.get('token'),
    organizationName: 'Late',
    email: 'late@example.com',
    password: 'long enough',
  };
  const { errors } = await api.send(
    'mutation ($input: SetupInput!) { completeSetup(input: $input) { exampleKey } }',
    { input },
  );
  expect(errors[0].message).toMatch(/^This link has been used/);
});

test('rotate-key replaces the master key of a running installation', async () => {
  const keys = () => readFileSync(join(data, 'master-keys.json'), 'utf8');
  const before = keys();
  expect(await millrace(['rotate-key', '--data', data])).toMatchObject({ code: 0 });
  expect(keys()).not.toBe(before);
});

test('secrets are readable by their owner alone', () => {
  for (const name of ['secrets.json', 'master-keys.json', 'running.json'])
    expect(statSync(join(data, name)).mode & 0o077).toBe(0);
});

test.for([
  [
    'a taken port',
    () => [['--port', new URL(url).port, '--data', spareFolder()]],
    /^Port \d+ is already in use; .* --port\.\n$/,
  ],
  [
    'a data folder in use',
    () => [['--port', '0', '--data', data]],
    /^The data folder .* is in use by another Millrace .* --data\.\n$/,
  ],
  [
    'a missing Temporal binary',
    () => [['--port', '0', '--data', spareFolder()], { MILLRACE_TEMPORAL_BIN: '/no/temporal' }],
    /^MILLRACE_TEMPORAL_BIN names .* unset it\.\n$/m,
  ],
  [
    'a wrong allow list',
    () => [['--port', '0', '--data', spareFolder()], { MILLRACE_ALLOW_HOSTS: '10.0.0.0/99' }],
    /^MILLRACE_ALLOW_HOSTS lists "10.0.0.0\/99", .*\n$/,
  ],
])('%s gets one sentence that says what to do', async ([, call, sentence]) => {
  const [args, env] = call();
  expect(await millrace(['start', ...args], { env })).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(sentence),
  });
});

test('each part that dies is started again, and runs accepted meanwhile are carried out', async () => {
  await using target = await startTarget();
  const process = await api.push(call(target.url));
  const before = installation.pids();
  globalThis.process.kill(before.temporal, 'SIGKILL');
  const { runId } = await (await api.post(process)).json();
  for (const part of ['postgres', 'web', 'worker', 'bridge'])
    globalThis.process.kill(before[part], 'SIGKILL');

  await expect
    .poll(() =>
      Object.entries(installation.pids())
        .filter(([part, pid]) => before[part] === pid)
        .map(([part]) => part),
    )
    .toEqual(['supervisor']);
  await expect.poll(readiness).toBe(200);
  expect((await api.finished(runId)).status).toBe('SUCCEEDED');
});

test('an express run whose web server dies is finished on Temporal', async () => {
  await using target = await startTarget(
    (_call, response, calls) => calls.length > 1 && sendJson(response, 'second try'),
  );
  const { runId } = await (await api.post(await api.push(call(target.url, { mode: 'express' })))).json();
  await expect.poll(() => target.calls).toHaveLength(1);
  process.kill(installation.pids().web, 'SIGKILL');

  await expect.poll(() => target.calls).toHaveLength(2);
  await expect.poll(readiness).toBe(200);
  expect(await api.finished(runId)).toMatchObject({ mode: 'DURABLE', output: { data: 'second try' } });
  expect(target.calls[1].headers['idempotency-key']).toBe(target.calls[0].headers['idempotency-key']);
});

test('no part outlives a killed supervisor', async () => {
  const parts = Object.values(installation.pids()).map(identify);
  await installation.stop('SIGKILL');
  await expect.poll(() => parts.filter(isAlive)).toEqual([]);
});

test('without Temporal it starts, accepts durable runs and says why they queue', async () => {
  await using target = await startTarget();
  await installation.start({ TEMPORAL_ADDRESS: `127.0.0.1:${await freePort()}`, MILLRACE_INLINE_MS: '0' });
  expect(installation.printed).toContain('Durable runs will queue. Temporal is not answering.');
  expect(await readiness()).toBe(503);
  expect(await api.graphql('{ queueReason }')).toEqual({ queueReason: 'Temporal is not answering.' });
  const { runId } = await (await api.post(await api.push(call(target.url)))).json();
  expect((await api.run(runId)).status).toBe('QUEUED');

  await installation.stop();
  await installation.start();
  expect(installation.setupUrl).toBeNull();
  expect((await api.finished(runId)).status).toBe('SUCCEEDED');
});

test('Ctrl-C stops every part and frees the folder', async () => {
  const parts = Object.values(installation.pids()).map(identify);
  expect(await installation.stop('SIGINT')).toBe(0);
  expect(parts.filter(isAlive)).toEqual([]);
  expect(existsSync(join(data, 'running.json'))).toBe(false);
  expect(
    await millrace(['org', 'create', '--name', 'N', '--email', 'n@example.com', '--data', data]),
  ).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^No Millrace is running in /),
  });
});
