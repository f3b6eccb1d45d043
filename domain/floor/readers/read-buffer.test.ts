import { expect, test } from 'vitest';
import { MAX_TAGS_IN_A_BATCH, ReadBuffer } from './read-buffer';

test('a flood crosses in parcels that fit a notification, and every read is either there or counted as dropped', () => {
  const [bridge, watcher] = [new ReadBuffer(), new ReadBuffer()];
  for (let read = 0; read < 3_000; read++) {
    const epc = String(read % 1_500).padStart(124, 'F');
    bridge.addRead({ epc, tid: epc, antenna: 1, rssi: -50.25, count: 1, atMs: Date.now() });
  }
  for (const parcel of bridge.parcels(crypto.randomUUID())) {
    expect(parcel.length).toBeLessThan(8_000);
    watcher.addParcel(JSON.parse(parcel));
  }
  const { tags, dropped } = watcher.take();
  expect([tags.length, tags[0].count, dropped]).toEqual([MAX_TAGS_IN_A_BATCH, 2, 1_000]);
});
