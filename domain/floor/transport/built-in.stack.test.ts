import { once } from 'node:events';
import { sql } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { system } from '@/db/system';
import { startBuiltInBridge } from '@/testing/bridges';
import { addDockDoor, deviceApi, lightOnRead } from '@/testing/dock-door';
import { single } from '@/testing/graph';
import { despiteLockedTable } from '@/testing/locked-table';
import { startStack } from '@/testing/stack';

const stack = await startStack();
const query = (text) => system(stack.platform.db, (queries) => queries.execute(sql.raw(text)));

async function newDoor() {
  const org = await stack.newOrganization();
  const api = deviceApi(org);
  const door = await addDockDoor(org);
  const isOnline = () => expect.poll(async () => (await api.status(door.id)).online).toBe(true);
  return { ...door, org, api, isOnline };
}

test.for(['express', 'durable'])(
  'with no broker, a read starts a process that sets an output (%s)',
  async (mode) => {
    await using _bridge = startBuiltInBridge(stack.env);
    await using door = await newDoor();
    const process = await door.org.push(lightOnRead(door.id, mode));
    await door.isOnline();

    const lit = once(door.reader, 'gpo');
    door.pass();
    expect(await lit).toEqual([1, true]);
    await expect.poll(() => door.org.countRuns({ status: 'SUCCEEDED' })).toBe(1);
    expect(await door.api.inputs(process)).toMatchObject([{ epc: door.sent[0], deviceId: door.id }]);
  },
);

test("an action that waits for our own database takes none of its step's time", async () => {
  await using _bridge = startBuiltInBridge(stack.env);
  await using door = await newDoor();
  await door.isOnline();
  const config = { device: door.id, action: 'setgpio', parameters: { pin: 1, state: true } };
  const file = single('device.action', config, { timeoutSeconds: 4 });
  const run = await despiteLockedTable(stack.env.DATABASE_URL, 'bridge_commands', 5, async () =>
    door.org.runOn('express', file),
  );
  expect(run.error).toBeNull();
});

test('actions and settings reach the reader from another process, whatever their size, and a restart keeps them', async () => {
  await using first = startBuiltInBridge(stack.env);
  await using door = await newDoor();
  const { api, id, reader } = door;
  await door.isOnline();
  expect(await api.configure(id, { transmitPower: 20 })).toMatchObject({ success: true, applied: true });
  expect(reader.sweeps[0].powerDbm).toBe(20);
  expect(await api.configure(id, { antennaSequence: '1,9' })).toMatchObject({
    success: false,
    message: expect.stringContaining('no antenna 9'),
  });
  const address = { organizationId: door.org.organizationId, deviceId: id };
  const parameters = { pin: 2, state: true, padding: 'x'.repeat(20_000) };
  expect((await stack.platform.deviceTransport.invoke(address, 'setgpio', parameters)).success).toBe(true);
  await api.invoke(id, 'startreading', { antennas: [3] });
  expect(await query('select from bridge_commands')).toHaveLength(0);

  await first.stop();
  expect(await api.status(id)).toEqual({ online: false, statusMessage: 'No bridge is running.' });
  expect((await api.invoke(id, 'stopreading')).error).toBe('No bridge is running.');

  await using _second = startBuiltInBridge(stack.env);
  await door.isOnline();
  expect(reader.sweeps).toMatchObject([{ antenna: 3, powerDbm: 20 }]);
});

test("the guard stands between the bridge and a private address, and the device's page says so", async () => {
  await using _bridge = startBuiltInBridge({ ...stack.env, MILLRACE_ALLOW_HOSTS: '' });
  await using door = await newDoor();
  await expect
    .poll(async () => (await door.api.status(door.id)).statusMessage)
    .toMatch(/MILLRACE_ALLOW_HOSTS/);
  expect(door.reader.isConnected).toBe(false);
});

test('of two bridges exactly one drives a reader, and the other takes over when it stops', async () => {
  await using one = startBuiltInBridge(stack.env);
  await using other = startBuiltInBridge(stack.env);
  await using door = await newDoor();
  const holders = () =>
    [one, other].filter(({ platform }) => platform.localBridges.has(door.org.organizationId));
  await door.isOnline();
  await expect.poll(() => query('select from bridges')).toHaveLength(2);
  const [holder, ...rest] = holders();
  expect(rest).toEqual([]);

  await holder.stop();
  await expect
    .poll(async () => (await door.api.invoke(door.id, 'setgpio', { pin: 1, state: true })).success)
    .toBe(true);
  expect(holders()).toEqual([holder === one ? other : one]);
});

test("a dead bridge's devices are shown as offline, and go to the next one", async () => {
  await using door = await newDoor();
  await query(`
    with dead as (insert into bridges values ('dead', now() + interval '1 hour')),
      leased as (insert into bridge_leases values ('${door.org.organizationId}', 'dead'))
    update devices set online = true where id = '${door.id}'`);
  await query(`update bridges set seen_at = now() - interval '1 minute'`);
  await expect
    .poll(() => door.api.status(door.id))
    .toEqual({ online: false, statusMessage: 'No bridge is running.' });

  await using _bridge = startBuiltInBridge(stack.env);
  await door.isOnline();
});
