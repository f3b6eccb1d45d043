import { setTimeout } from 'node:timers/promises';
import { afterAll, expect, test } from 'vitest';
import { startBuiltInBridge, startSiteBridge } from '@/testing/bridges';
import { startBroker } from '@/testing/broker';
import { addDockDoor, deviceApi, lightOnRead } from '@/testing/dock-door';
import { scratchFolder } from '@/testing/server-process';
import { expectOneRunPerRead } from '@/testing/site-outage';
import { startStack } from '@/testing/stack';

const OUTAGE_MS = 30_000;

const broker = await startBroker();
afterAll(() => broker[Symbol.asyncDispose]());
const stack = await startStack({ worker: false, env: broker.env });
const env = { ...stack.env, ...broker.env };
const bridge = startBuiltInBridge(env);
afterAll(() => bridge.stop());
const folder = scratchFolder('site');

test('with the broker stopped for 30 s in the middle, each read gives exactly one run', async () => {
  await expectOneRunPerRead(await stack.newOrganization(), folder, async (killSiteBridge) => {
    await broker.stop();
    await Promise.all([killSiteBridge(), setTimeout(OUTAGE_MS)]);
    await broker.start();
  });
}, 400_000);

test('a broker that has lost all its data gets its users and queues back, and the built-in bridge never needed it', async () => {
  const org = await stack.newOrganization();
  const site = await deviceApi(org).createSite();
  await using _siteBridge = startSiteBridge(site.credentials.url, folder);
  await using far = await addDockDoor(org, { siteId: site.id });
  await using near = await addDockDoor(org);
  for (const door of [far, near]) await org.push(lightOnRead(door.id));
  await expect.poll(() => far.reader.isReading && near.reader.isReading).toBe(true);

  await broker.stop();
  for (const door of [far, near]) door.pass();
  await expect.poll(() => near.reader.gpo(1)).toBe(true);
  await expect
    .poll(async () => (await deviceApi(org).status(far.id)).statusMessage)
    .toBe('The broker cannot be reached.');

  await broker.start({ loseData: true });
  await expect.poll(() => far.reader.gpo(1)).toBe(true);
  await expect.poll(() => org.countRuns({ status: 'SUCCEEDED' })).toBe(2);
}, 400_000);
