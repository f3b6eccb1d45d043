import { expect, test } from 'vitest';
import { receiveEvents } from '@/domain/floor/intake/receive';
import { openBridgeContext } from '@/runtime/bridge/context';
import { deviceApi } from '@/testing/dock-door';
import { graph, single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { startStack } from '@/testing/stack';
import { requirePublishedVersion } from '../processes/queries';
import { acceptRun } from '../runs/accept';
import { DEFAULT_LOAD_LIMITS, Load } from './load';

const BACKLOG = 3;
const { url, platform, newOrganization, startWorker } = await startStack({
  worker: false,
  env: { MILLRACE_MAX_BACKLOG: String(BACKLOG) },
});

// Only a worker takes a heavy step.
const pause = ['code', {}];
const durable = (trigger = ['trigger.webhook']) => graph({ start: trigger, pause }, ['start > pause']);

async function statusesOf(org, process, count) {
  const statuses = [];
  while (statuses.length < count) statuses.push((await org.post(process)).status);
  return statuses;
}

test('a full backlog refuses durable runs by webhook, form and GraphQL, until its runs have been taken up', async () => {
  const [noisy, quiet] = [await newOrganization(), await newOrganization()];
  const process = await noisy.push(durable());
  const form = await noisy.push(durable(['trigger.form', { fields: [{ name: 'a', type: 'text' }] }]));
  expect(await statusesOf(noisy, process, BACKLOG)).toEqual([202, 202, 202]);

  const graphql = (query) =>
    fetch(`${url}/api/graphql`, {
      method: 'POST',
      headers: { ...noisy.credentials, 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
    });
  const start = `startRun(processId: "${process.id}") { id }`;
  for (const [response, status] of [
    [await noisy.post(process), 429],
    [await fetch(`${url}/api/v1/processes/${form.id}/form`, { method: 'POST' }), 429],
    [await graphql(`mutation { ${start} }`), 429],
    [await graphql(`mutation { resumeProcess(id: "${process.id}") { id } ${start} }`), 200],
  ]) {
    expect([response.status, response.headers.get('retry-after')]).toEqual([status, '5']);
    expect(await response.text()).toContain('Your organization has 3 runs queued or running');
  }
  expect(await noisy.countRuns()).toBe(BACKLOG);
  expect((await noisy.post(await noisy.push(single('respond')))).status).toBe(200);
  expect((await quiet.post(await quiet.push(durable()))).status).toBe(202);

  const stopWorker = startWorker();
  await expect.poll(async () => (await noisy.post(process)).status, { interval: 500 }).toBe(202);
  await stopWorker();
});

test('a server learns of what others have added to a backlog', async () => {
  const org = await newOrganization();
  await statusesOf(org, await org.push(durable()), BACKLOG);
  const other = new Load(platform.db, { ...DEFAULT_LOAD_LIMITS, backlog: BACKLOG });
  const run = { organizationId: org.organizationId, triggerType: 'webhook', held: false };
  await expect(other.requireBacklogRoom(run)).rejects.toThrow('3 runs queued or running');
});

test('a paused process has a longer queue of its own', async () => {
  const org = await newOrganization();
  const paused = await org.push(durable());
  await org.graphql('mutation ($id: ID!) { pauseProcess(id: $id) { id } }', { id: paused.id });
  const statuses = await statusesOf(org, paused, 10 * BACKLOG + 1);
  expect(statuses.indexOf(429)).toBe(10 * BACKLOG);
  expect((await org.post(await org.push(durable()))).status).toBe(202);
});

test("past twice the backlog, a device's event is left with its sender, and is no dead letter", async () => {
  const org = await newOrganization();
  const api = deviceApi(org);
  const { id: deviceId } = await api.createDevice({ definition: 'llrp-reader', address: '127.0.0.1:9' });
  await org.push(durable(['trigger.device', { device: deviceId, event: 'tagread' }]));
  const payload = { epc: 'AB', antenna: 1, readCount: 1, rssi: -50, timestamp: new Date().toISOString() };
  await using bridge = openBridgeContext(platform);
  const read = (id) =>
    receiveEvents(bridge, [
      { organizationId: org.organizationId, id, deviceId, event: 'tagread', payload, at: Date.now() },
    ]);
  for (let id = 0; id < 2 * BACKLOG; id += 1) await read(String(id));
  expect(await api.deadLetters(deviceId)).toEqual([]);
  await expect(read('one more')).rejects.toThrow('6 runs queued or running');
  expect([await org.countRuns(), await api.deadLetters(deviceId)]).toEqual([2 * BACKLOG, []]);
});

test("express runs past an organization's room in memory are queued as durable ones", async () => {
  const held = [];
  await using target = await startTarget((_call, response) => held.push(response));
  const load = new Load(platform.db, { ...DEFAULT_LOAD_LIMITS, inlineRuns: { each: 3, all: 10 } });
  const [noisy, quiet] = [await newOrganization(), await newOrganization()];
  async function start(org, value = {}) {
    const file = graph({ call: ['http', { url: target.url }] }, ['start > call'], { mode: 'express' });
    const version = await requirePublishedVersion(platform, org.actor, (await org.push(file)).id);
    const trigger = { type: 'manual', input: { value, files: [] } };
    return (await org.run((await acceptRun({ ...platform, load }, version, trigger)).runId)).mode;
  }

  const countsAsTwo = 'a'.repeat(60_000);
  const modes = [await start(noisy, countsAsTwo), await start(noisy), await start(noisy), await start(quiet)];
  expect(modes).toEqual(['EXPRESS', 'EXPRESS', 'DURABLE', 'EXPRESS']);
  await expect.poll(() => held).toHaveLength(3);
  for (const response of held) sendJson(response, {});
  await expect.poll(() => noisy.countRuns({ status: 'SUCCEEDED' })).toBe(2);
  expect(await start(noisy, countsAsTwo)).toBe('EXPRESS');
});
