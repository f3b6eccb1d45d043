import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { addDockDoor } from '@/testing/dock-door';
import { gives, graph, single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { millrace, startInstallation } from '@/testing/installation';
import { freePort } from '@/testing/server-process';
import { identify, isAlive } from '../runtime/machine/process-identity.mjs';

const installation = await startInstallation();
afterAll(() => installation[Symbol.asyncDispose]());
const api = await installation.createOrganization();
const { url, data } = installation;

const logOf = (role) =>
  readFileSync(join(data, 'logs', `${role}.log`), 'utf8')
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line));

async function doctor(env = {}) {
  const { code, stdout, stderr } = await millrace(['doctor', '--data', data], { env });
  const checks = Object.fromEntries(
    JSON.parse(stdout).checks.map(({ name, status, detail }) => [name, `${status}: ${detail}`]),
  );
  return { code, stderr, ...checks };
}

test("one address gives every role's metrics, and a failed run is in its role's log", async () => {
  const runId = await api.start(
    await api.push(
      graph({ pause: ['wait', { seconds: 1 }], stop: ['fail', { message: 'No stock' }] }, [
        'start > pause > stop',
      ]),
    ),
  );
  await api.finished(runId);
  const headers = { authorization: `Bearer ${readFileSync(join(data, 'metrics-token'), 'utf8').trim()}` };

  expect((await fetch(`${url}/metrics`)).status).toBe(401);
  const scrape = async () => (await fetch(`${url}/metrics`, { headers })).text();
  await expect
    .poll(scrape)
    .toContain('millrace_runs_ended_total{mode="durable",status="failed",role="worker"} 1\n');
  const text = await scrape();
  expect([...text.matchAll(/^millrace_build_info\{.*role="(\w+)"/gm)].map(([, role]) => role)).toEqual([
    'web',
    'worker',
    'bridge',
  ]);
  expect(text.match(/^# TYPE millrace_build_info /gm)).toHaveLength(1);
  await expect
    .poll(() => logOf('worker'))
    .toContainEqual(expect.objectContaining({ role: 'worker', runId, node: 'stop' }));
});

test('doctor finds a running installation well, and names each thing that is then broken', async () => {
  await fetch(`${url}/api/v1/storage?name=prices.csv`, {
    method: 'POST',
    headers: api.credentials,
    body: 'a,b',
  });
  const well = expect.stringMatching(/^ok: /);
  expect(await doctor()).toMatchObject({
    code: 0,
    postgres: well,
    migrations: well,
    temporal: well,
    files: well,
    roles: well,
    backup: expect.stringMatching(/^warning: No backup/),
  });

  chmodSync(join(data, 'secrets.json'), 0o644);
  renameSync(join(data, 'files'), join(data, 'moved'));
  expect(await doctor()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^.* lacks 1 of the newest 1 file; .*\n$/),
    'data folder': expect.stringContaining('chmod 600'),
  });
  renameSync(join(data, 'moved'), join(data, 'files'));

  expect(
    (await doctor({ MILLRACE_ALLOW_HOSTS: '10.0.0.0/99', MILLRACE_LOG_LEVEL: 'loud' })).settings,
  ).toMatch(/^failed: MILLRACE_ALLOW_HOSTS .* MILLRACE_LOG_LEVEL /);
  expect((await doctor({ DATABASE_URL: `postgres://127.0.0.1:${await freePort()}/none` })).postgres).toMatch(
    /^failed: .*ECONNREFUSED/,
  );
});

test('SIGTERM lets the work under way finish, however long it takes, and takes no more', {
  timeout: 600_000,
}, async () => {
  const pending = new Map();
  await using target = await startTarget(({ url }, response) =>
    pending.has(url) ? sendJson(response, 'again') : pending.set(url, response),
  );
  const call = (path) => ['http', { url: target.url + path }, { timeoutSeconds: 300 }];
  const answering = (path, mode) =>
    graph({ call: call(path), answer: ['respond', { body: '{{ data }}' }] }, ['start > call > answer'], {
      mode,
    });
  await using door = await addDockDoor(api);
  const reads = await api.push(
    graph({ read: ['trigger.device', { event: 'tagread' }], done: gives({}) }, ['read > done']),
  );
  await expect.poll(() => door.pass() ?? door.sent.length).toBeGreaterThan(0);

  const answers = [];
  for (const [path, mode] of [
    ['/express', 'express'],
    ['/durable', 'durable'],
    ['/slow', 'express'],
  ])
    answers.push(api.post(await api.push(answering(path, mode))));
  const afterWait = graph({ pause: ['wait', { seconds: 1 }], call: call('/late') }, ['start > pause > call']);
  const late = await api.start(await api.push(afterWait));
  await expect.poll(() => pending.size).toBe(4);

  const stopped = installation.stop('SIGTERM');
  const isStopping = (role) => logOf(role).some(({ msg }) => msg.startsWith('Stopping'));
  await expect.poll(() => isStopping('web')).toBe(true);
  for (const path of ['/express', '/durable']) sendJson(pending.get(path), path);
  await expect
    .poll(() =>
      fetch(`${url}/readyz`).then(
        ({ status }) => status,
        () => 503,
      ),
    )
    .toBe(503);
  for (let count = 0; count < 50; count += 1) door.pass();
  // Its caller has been let go by now, but its call goes on.
  await answers[2];
  sendJson(pending.get('/slow'), 'at last');
  await expect.poll(() => isStopping('worker')).toBe(true);
  sendJson(pending.get('/late'), 'in time');
  expect(await stopped).toBe(0);

  const [express, durable, slow] = await Promise.all(answers);
  expect([await express.text(), await durable.text(), slow.status]).toEqual(['/express', '/durable', 202]);
  expect(['web', 'worker', 'bridge'].map((role) => logOf(role).at(-1).msg)).toEqual([
    'Stopped.',
    'Stopped.',
    'Stopped.',
  ]);
  expect(await doctor()).toMatchObject({ code: 0, roles: expect.stringContaining('not running') });

  await installation.start();
  expect((await api.finished(late)).output.data).toBe('in time');
  expect((await api.finished((await slow.json()).runId)).status).toBe('SUCCEEDED');
  expect(target.urls().sort()).toEqual(['/durable', '/express', '/late', '/slow']);
  expect(await api.countRuns({ processId: reads.id })).toBe(door.sent.length);
});

test("the bridge lets its own runs' calls end too", async () => {
  const pending = [];
  await using target = await startTarget((_call, response) => pending.push(response));
  await using door = await addDockDoor(api);
  const call = ['http', { url: target.url, method: 'POST' }, { timeoutSeconds: 300 }];
  const { id } = await api.push(
    graph({ read: ['trigger.device', { event: 'tagread' }], call }, ['read > call']),
  );
  await expect.poll(() => door.pass() ?? door.sent.length).toBeGreaterThan(0);
  await expect.poll(() => pending.length).toBe(door.sent.length);

  const stopsBefore = logOf('bridge').filter(({ msg }) => msg.startsWith('Stopping')).length;
  const { bridge } = installation.pids();
  process.kill(bridge, 'SIGTERM');
  await expect
    .poll(() => logOf('bridge').filter(({ msg }) => msg.startsWith('Stopping')))
    .toHaveLength(stopsBefore + 1);
  for (const response of pending) sendJson(response, 'in time');
  await expect.poll(() => installation.pids().bridge).not.toBe(bridge);
  await expect.poll(() => api.countRuns({ processId: id, status: 'SUCCEEDED' })).toBe(pending.length);
  expect(target.calls).toHaveLength(door.sent.length);
});

test('a second Ctrl-C does not wait for calls in flight', async () => {
  await using target = await startTarget(() => {});
  await api.start(await api.push(single('http', { url: target.url }, { timeoutSeconds: 600 })));
  await expect.poll(() => target.calls.length).toBe(1);
  const pressing = setInterval(() => installation.stop('SIGINT'), 200);
  expect(await installation.stop('SIGINT').finally(() => clearInterval(pressing))).toBe(0);
});

test('SIGTERM to `npm start` stops every part', async () => {
  const npm = spawn('npm', ['start', '--silent', '--', '--data', data, '--port', '0'], {
    env: { ...process.env, AMQP_URL: 'none' },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  await once(npm.stdout, 'data');
  const { supervisor: _, ...parts } = installation.pids();
  const identities = Object.values(parts).map(identify);
  npm.kill('SIGTERM');
  await once(npm, 'exit');
  expect(identities.filter(isAlive)).toEqual([]);
});
