import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connectDevice, SCALE } from '@/testing/amqp-device';
import { apiClient } from '@/testing/api-client';
import { finishRuns, leaveRunsUnderWay } from '@/testing/baseline/under-way';
import { connectTo } from '@/testing/connections';
import { CREATE_DEFINITION } from '@/testing/devices';
import { deviceApi } from '@/testing/dock-door';
import { gives, graph, single } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { millrace, startInstallation } from '@/testing/installation';
import { scratchFolder } from '@/testing/server-process';

const scratch = scratchFolder('backups');
const file = join(scratch, 'nightly.tar.gz');
const data = join(scratch, 'restored');
const lastLine = ({ stderr }) => stderr.trim().split('\n').at(-1);

/** A scale that has been given its access to the broker, and a process that it starts. */
async function addScale(org) {
  await org.graphql(CREATE_DEFINITION, { definition: SCALE });
  await expect
    .poll(() => org.graphql('{ deviceObstacle }'), { interval: 500 })
    .toEqual({ deviceObstacle: null });
  const { id } = await deviceApi(org).createDevice({ definition: SCALE.name });
  const { credentials } = await deviceApi(org).change('issueDeviceCredentials', id);
  const nodes = { weighed: ['trigger.device', { event: 'weighed' }], done: gives({}) };
  return { credentials, process: await org.push(graph(nodes, ['weighed > done'])) };
}

test('an installation that is backed up while it runs, and then lost, goes on in a new folder', {
  timeout: 900_000,
}, async () => {
  await using target = await startTarget();
  const env = { AMQP_URL: '' };
  await using lost = new AsyncDisposableStack();
  const original = lost.use(await startInstallation(env));
  const before = await original.createOrganization();
  const { name } = await connectTo(before, target, 'http.bearer', { token: 'the-token-of-the-carrier' });
  const carrier = await before.push(single('http', { url: target.url, connection: name }));
  const scale = await addScale(before);
  const underWay = await leaveRunsUnderWay(before);

  const made = await millrace(['backup', file, '--data', original.data]);
  expect(JSON.parse(made.stdout)).toMatchObject({ file, files: 1, missingFiles: 0, withKeys: true });
  expect(lastLine(await millrace(['restore', file, '--replace', '--data', original.data]))).toMatch(
    /is in use by another Millrace/,
  );
  const endings = await finishRuns(before, underWay);
  await lost.disposeAsync();

  expect(await millrace(['restore', '-', '--data', data], { input: readFileSync(file) })).toMatchObject({
    code: 0,
  });
  const restored = await startInstallation(env, undefined, data);
  try {
    const after = apiClient(restored.url, before.key);
    expect(await finishRuns(after, underWay)).toEqual(endings);
    await after.finished(await after.start(carrier));
    expect(target.calls.at(-1)).toMatchObject({
      url: '/',
      headers: { authorization: 'Bearer the-token-of-the-carrier' },
    });
    const weigh = async () =>
      (await connectDevice(scale.credentials)).publish('events.weighed', { payload: { kg: 12 } });
    await expect.poll(() => weigh().then(() => 'sent', String), { interval: 1_000 }).toBe('sent');
    await expect.poll(() => deviceApi(after).inputs(scale.process)).toMatchObject([{ kg: 12 }]);
  } finally {
    await restored.stop();
  }
});

test('a stopped installation is backed up too, and is replaced only on request, by a whole backup', async () => {
  const later = join(scratch, 'later.tar.gz');
  const { rows } = JSON.parse((await millrace(['backup', later, '--data', data])).stdout);
  expect(JSON.parse((await millrace(['restore', later, '--check'])).stdout)).toMatchObject({
    rows,
    files: 1,
  });
  const state = () => [readdirSync(data).sort(), readFileSync(join(data, 'secrets.json'), 'utf8')];
  const before = state();

  const cut = join(scratch, 'cut.tar.gz');
  writeFileSync(cut, readFileSync(file).subarray(0, -10));
  for (const [args, env, sentence] of [
    [[file], {}, /holds an installation; .* --replace/],
    [[cut, '--replace'], {}, /is damaged: it is cut short; nothing was changed\.$/],
    [[file, '--replace'], { MILLRACE_FILES: join(file, 'files') }, /ENOTDIR.*nothing was restored\.$/],
  ]) {
    const refused = await millrace(['restore', ...args, '--data', data], { env });
    expect([refused.code, lastLine(refused)]).toEqual([1, expect.stringMatching(sentence)]);
    expect(state()).toEqual(before);
  }

  // As after the very mishap that a backup is for.
  rmSync(join(data, 'secrets.json'));
  writeFileSync(join(data, 'master-keys.json'), '');
  const { setAside } = JSON.parse((await millrace(['restore', file, '--replace', '--data', data])).stdout);
  expect(readdirSync(setAside)).toEqual(expect.arrayContaining(['postgres', 'files', 'temporal']));
  expect(JSON.parse((await millrace(['doctor', '--data', data])).stdout).ok).toBe(true);
});

test('a folder whose restore was cut short does not start as an empty installation', async () => {
  const half = join(scratch, 'half');
  mkdirSync(half);
  writeFileSync(join(half, 'restoring'), '');
  expect(lastLine(await millrace(['start', '--port', '0', '--data', half]))).toMatch(
    /^A restore into .* has not finished/,
  );
});
