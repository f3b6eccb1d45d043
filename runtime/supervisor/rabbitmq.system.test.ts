import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startSiteBridge } from '@/testing/bridges';
import { addDockDoor, deviceApi, lightOnRead } from '@/testing/dock-door';
import { startInstallation } from '@/testing/installation';
import { identify, isAlive } from '../machine/process-identity.mjs';

test('start brings a broker and a bridge: a read lights a light in both placements, and no part outlives a kill', async () => {
  await using installation = await startInstallation({ AMQP_URL: '' });
  const org = await installation.createOrganization();
  const api = deviceApi(org);
  // The broker need not be up yet for this.
  const site = await api.createSite();
  await using _siteBridge = startSiteBridge(site.credentials.url, installation.data);
  for (const siteId of [undefined, site.id]) {
    await using door = await addDockDoor(org, { siteId });
    await org.push(lightOnRead(door.id));
    await expect.poll(async () => (await api.status(door.id)).online).toBe(true);
    const lit = once(door.reader, 'gpo');
    door.pass();
    expect(await lit).toEqual([1, true]);
  }
  expect(await org.graphql('{ deviceObstacle }')).toEqual({ deviceObstacle: null });

  const settings = readFileSync(join(installation.data, 'rabbitmq/rabbitmq.conf'), 'utf8');
  const [, port] = /management\.tcp\.port = (\d+)/.exec(settings);
  const { id } = await api.createDevice({ definition: 'llrp-reader', address: `127.0.0.1:${port}` });
  await expect.poll(async () => (await api.status(id)).statusMessage).toContain('belongs to Millrace itself');

  const pids = installation.pids();
  expect(Object.keys(pids)).toEqual(expect.arrayContaining(['rabbitmq', 'epmd', 'bridge']));
  const parts = Object.values(pids).map(identify);
  await installation.stop('SIGKILL');
  await expect.poll(() => parts.filter(isAlive)).toEqual([]);
});
