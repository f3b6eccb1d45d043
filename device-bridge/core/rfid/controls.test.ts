import { expect, onTestFinished, test, vi } from 'vitest';
import { readerMetrics } from '@/model/devices/reader-metrics';
import { connectReader } from '@/testing/llrp';
import { controlledDriver, controlledPair, itemsOf, SHIRT } from '@/testing/tunnel';
import { RecentKeys } from './recent-keys';

function stopTheClock() {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
}

test('an output in pulse mode falls back by itself, a static one holds, and a reset lowers them all', async () => {
  const { reader, invoke } = await controlledPair();
  await invoke('setgpomode', { pin: 2, mode: 'pulse', pulseMs: 100 });
  const writes = [];
  reader.on('gpo', (pin, state) => writes.push(`${pin} ${state}`));
  await invoke('setgpio', { pin: 1, state: true });
  await invoke('setgpio', { pin: 2, state: true });
  await expect.poll(() => writes).toEqual(['1 true', '2 true', '2 false']);
  expect((await invoke('getmetrics')).outputs.slice(0, 2)).toEqual([
    { pin: 1, mode: 'static', state: true, pulseMs: null },
    { pin: 2, mode: 'pulse', state: false, pulseMs: 100 },
  ]);
  expect((await invoke('resetgpos')).outputs).toMatchObject(Array(4).fill({ mode: 'static', state: false }));
});

test('a mode is kept in the memory, and one that cannot be is refused', async () => {
  const { reader, invoke, session, memory } = await controlledPair();
  await expect(invoke('setgpomode', { pin: 5, mode: 'network' })).rejects.toThrow('no output 5');
  await expect(invoke('setgpomode', { pin: 1, mode: 'static', pulseMs: 200 })).rejects.toThrow(
    'no pulse length',
  );
  await invoke('setgpomode', { pin: 3, mode: 'network' });
  await session.close();
  const again = await connectReader(
    reader.port,
    {},
    { memory: structuredClone(memory), driver: controlledDriver },
  );
  expect((await again.invoke('getmetrics')).outputs[2].mode).toBe('network');
});

test('the repeat filter reports a tag once for each antenna, until it is cleared or its time is up', async () => {
  stopTheClock();
  const { reader, invoke, reads, caughtUp } = await controlledPair({ repeatFilterSeconds: 30 });
  const [epc] = itemsOf(SHIRT, 1);
  async function reportedOf(...antennas) {
    for (const antenna of antennas) reader.sendRead({ epc, antenna });
    await caughtUp();
    return reads.splice(0).map(({ antenna }) => antenna);
  }
  expect(await reportedOf(1, 1, 2, 1)).toEqual([1, 2]);
  expect(await invoke('clearfilters')).toEqual({ cleared: 2 });
  expect(await reportedOf(1, 1)).toEqual([1]);
  vi.advanceTimersByTime(30_000);
  expect(await reportedOf(1, 1)).toEqual([1]);
  expect(await invoke('getmetrics')).toMatchObject({ reads: 8, filteredReads: 4 });
});

test('the metrics count reads by antenna, and the rate and the tags in view die away', async () => {
  stopTheClock();
  const { reader, invoke, caughtUp } = await controlledPair();
  for (const epc of itemsOf(SHIRT, 10))
    for (const antenna of [3, 1]) reader.sendRead({ epc, antenna, rssi: -50 - antenna });
  await caughtUp();
  vi.advanceTimersByTime(4_000);
  expect(readerMetrics.parse(await invoke('getmetrics'))).toMatchObject({
    connections: 1,
    reads: 20,
    readsPerSecond: 5,
    tagsInLastMinute: 10,
    antennas: [
      { antenna: 1, reads: 10, averageRssi: -51 },
      { antenna: 3, reads: 10, averageRssi: -53 },
    ],
  });
  vi.advanceTimersByTime(60_000);
  expect(await invoke('getmetrics')).toMatchObject({ reads: 20, readsPerSecond: 0, tagsInLastMinute: 0 });
});

test('what is remembered stays within its capacity, and the longest unseen goes first', () => {
  const keys = new RecentKeys(100);
  for (let key = 0; key < 1_000; key++) for (const each of [`${key}`, 'parked']) keys.note(each);
  expect(['0', '999', 'parked'].map((key) => keys.isRecent(key, Infinity))).toEqual([false, true, true]);
  expect(keys.clear()).toBeLessThanOrEqual(100);
});
