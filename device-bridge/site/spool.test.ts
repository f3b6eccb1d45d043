import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '@/testing/server-process';
import { Spool } from './spool';
import { SpoolingLink } from './spooling-link';

const root = scratchFolder('spool');
const newFolder = () => join(root, crypto.randomUUID());
const read = (at, deviceId = 'door', payload = {}) => ({
  id: `${at}`,
  deviceId,
  event: 'tagread',
  payload,
  at,
});
const batch = (...events) => JSON.stringify(events);
const timesIn = (spool) =>
  spool.after(0, 100).flatMap(({ events }) => JSON.parse(events).map(({ at }) => at));

test('what has not been confirmed is there after a restart, in order, and only for this user', () => {
  const folder = newFolder();
  const spool = new Spool(folder, 10_000);
  for (const at of [1, 2, 3]) spool.append(batch(read(at)));
  spool.remove(spool.after(0, 3)[1].id);
  spool.note('configuration', { digest: 'a' });
  spool.close();

  const again = new Spool(folder, 10_000);
  expect([timesIn(again), again.noted('configuration')]).toEqual([[1, 3], { digest: 'a' }]);
  expect(statSync(join(folder, 'spool.db')).mode & 0o777).toBe(0o600);
});

test('a full spool drops the oldest, and counts them for each device until that has been reported', () => {
  const spool = new Spool(newFolder(), 2 * batch(read(1), read(1, 'gate')).length);
  for (const at of [1, 2, 3, 4]) spool.append(batch(read(at), read(at, 'gate')));
  expect(timesIn(spool)).toEqual([3, 3, 4, 4]);
  const reported = spool.losses();
  expect(reported).toEqual(['door', 'gate'].map((deviceId) => ({ deviceId, count: 2, from: 1, to: 2 })));

  spool.append(batch(read(5)));
  spool.forgetLosses(reported);
  expect(spool.losses().map(({ count, to }) => [count, to])).toEqual([
    [1, 3],
    [1, 3],
  ]);
});

test('an event that the broker would never take is counted as lost, and blocks no other', () => {
  const spool = new Spool(newFolder(), 10_000_000);
  const link = new SpoolingLink(spool, console);
  for (const event of [read(1), read(2, 'door', { text: 'x'.repeat(1_100_000) }), read(3)]) link.send(event);
  link.flush();
  expect([timesIn(spool), spool.losses()]).toEqual([
    [1, 3],
    [{ deviceId: 'door', count: 1, from: 2, to: 2 }],
  ]);
});

test('an event that its device would send again is confirmed only once it is spooled', async () => {
  const spool = new Spool(newFolder(), 10_000);
  const link = new SpoolingLink(spool, { error() {} });
  await link.store(read(1));
  expect(timesIn(spool)).toEqual([1]);
  spool.close();
  await expect(link.store(read(2))).rejects.toThrow('spool cannot be written to');
});

test('a folder that is in use, or a file that is no spool, is refused by name', () => {
  const folder = newFolder();
  const first = new Spool(folder, 10_000);
  expect(() => new Spool(folder, 10_000)).toThrow(`Another bridge is using ${folder}`);
  first.close();
  writeFileSync(join(folder, 'spool.db'), 'not a database, and long enough to be read as one'.repeat(10));
  expect(() => new Spool(folder, 10_000)).toThrow(/spool\.db cannot be opened \(file is not a database\)/);
});
