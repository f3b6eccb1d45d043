import { on } from 'node:events';
import { expect } from 'vitest';
import { startSiteBridge } from './bridges';
import { addDockDoor, deviceApi, lightOnRead } from './dock-door';

const READ_EVERY_MS = 100;

/**
 * A site's reader reads all through `outage`, which takes the broker away and brings it back. It is given a function
 * that kills the site's bridge and starts it again. Every read must give exactly one run.
 */
export async function expectOneRunPerRead(org, data: string, outage) {
  const api = deviceApi(org);
  const site = await api.createSite();
  await using door = await addDockDoor(org, { siteId: site.id });
  await api.configure(door.id, { keepaliveSeconds: 1 });
  const process = await org.push(lightOnRead(door.id));
  await using bridges = new AsyncDisposableStack();
  let bridge = bridges.use(startSiteBridge(site.credentials.url, data));
  let isPaused = false;
  const reading = setInterval(() => isPaused || door.pass(), READ_EVERY_MS);
  bridges.defer(() => clearInterval(reading));
  const moreReads = (count) => expect.poll(() => door.sent.length).toBeGreaterThan(door.sent.length + count);

  await expect.poll(() => door.reader.gpo(1)).toBe(true);
  await outage(async () => {
    await expect.poll(() => bridge.printed).toContain('Events wait in the spool.');
    await moreReads(5);
    // A read that is still on the wire when the bridge dies never reached it. Its answer to a keepalive, which is
    // behind the last read, shows that it has them all, and a second shows that it has had time to write them.
    isPaused = true;
    for (let answers = 0; answers < 2; answers += 1) await keepaliveAnswer(door.reader);
    await bridge.stop('SIGKILL');
    bridge = bridges.use(startSiteBridge(site.credentials.url, data));
    isPaused = false;
    await moreReads(5);
  });
  await expect.poll(() => bridge.printed).toContain('Connected to the platform.');
  await moreReads(5);
  isPaused = true;

  // Events arrive in order, so when the last has its run, no earlier one is still to come.
  const epcs = async () => (await api.inputs(process)).map(({ epc }) => epc).sort();
  await expect.poll(epcs, { interval: 500 }).toContain(door.sent.at(-1));
  expect(await epcs()).toEqual(door.sent);
  expect((await api.invoke(door.id, 'setgpio', { pin: 2, state: true })).success).toBe(true);
  expect(await bridge.stop()).toBe(0);
}

async function keepaliveAnswer(reader) {
  for await (const [{ type }] of on(reader, 'request')) if (type === 'KEEPALIVE_ACK') return;
}
