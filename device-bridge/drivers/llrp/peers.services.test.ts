import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { connectReader, simulator } from '@/testing/llrp';
import { freePort, serverProcess } from '@/testing/server-process';
import { pythonWith, runTool } from '@/testing/services/cache';

const bin = await pythonWith('llrp', ['llrpkit==0.3.0', 'sllurp==3.0.5']);
const port = await freePort();
const emulator = await serverProcess(
  join(bin, 'llrpkit'),
  ['emulate', '--port', `${port}`, '--rate', '200'],
  { port },
);

describe("our client, with llrpkit's emulator", () => {
  /** It takes one client, and may not yet have seen the last one go. */
  async function connected(settings) {
    let reader = null;
    await expect
      .poll(async () => {
        reader = await connectReader(port, settings);
        return true;
      })
      .toBe(true);
    await expect.poll(() => reader.reads.length).toBeGreaterThan(10);
    return reader;
  }

  test('reads tags with the defaults, stops and starts, and sets outputs', async () => {
    const { session, reads, invoke, warnings } = await connected({});
    expect(session.facts).toMatchObject({ make: 'Impinj', antennas: 4, minPowerDbm: 10, maxPowerDbm: 30 });
    expect(reads[0]).toMatchObject({
      epc: expect.stringMatching(/^[\dA-F]{24}$/),
      rssi: expect.any(Number),
      antenna: expect.any(Number),
    });
    expect((await invoke('stopreading')).tagsRead).toBe(
      reads.reduce((sum, { readCount }) => sum + readCount, 0),
    );
    reads.length = 0;
    await invoke('startreading', { antennas: [2] });
    await expect.poll(() => reads.length).toBeGreaterThan(10);
    expect(new Set(reads.map(({ antenna }) => antenna))).toEqual(new Set([2]));
    expect(await invoke('setgpio', { pin: 1, state: true })).toEqual({ pin: 1, state: true });
    expect(warnings).toEqual([]);
  });

  test('applies settings, and reads and writes tag memory', async () => {
    const { reads, invoke, configure } = await connected({
      includeTid: true,
      readerMode: 1002,
      searchMode: 'dual-target',
      transmitPower: 30,
    });
    const { epc, tid } = reads[0];
    expect(await invoke('readtagmemory', { epc, memoryBank: 'tid', wordOffset: 0, wordCount: 6 })).toEqual({
      data: tid,
      memoryBank: 'tid',
    });
    const place = { epc, memoryBank: 'user', wordOffset: 2 };
    await invoke('writetagmemory', { ...place, data: 'CAFE0123' });
    expect((await invoke('readtagmemory', { ...place, wordCount: 2 })).data).toBe('CAFE0123');
    const newEpc = '3074257BF7194E4000001A85';
    await invoke('encodetag', { epc, newEpc });
    await configure({ enableFiltering: true, memoryFilterMask: '3074' });
    reads.length = 0;
    await expect.poll(() => reads.length).toBeGreaterThan(3);
    expect(new Set(reads.map((read) => read.epc))).toEqual(new Set([newEpc]));
  });

  test('notices when it dies, and reads again when it is back', async () => {
    const { session } = await connected({});
    await emulator.stop();
    expect((await session.lost).message).toMatch(/closed the connection|broke off/);
    await emulator.start();
    await connected({});
  });
});

const SLLURP = `
import json, sys, threading
from sllurp.llrp import LLRPReaderClient, LLRPReaderConfig

seen, done = set(), threading.Event()

def note(reader, tags):
    seen.update(tag['EPC'].decode().upper() for tag in tags)
    if len(seen) == 6:
        done.set()

config = LLRPReaderConfig({'antennas': [1, 2, 3, 4], 'report_every_n_tags': 1})
reader = LLRPReaderClient('127.0.0.1', int(sys.argv[1]), config)
reader.add_tag_report_callback(note)
reader.connect()
done.wait(60)
reader.disconnect()
print(json.dumps(sorted(seen)))
`;

describe.each(['impinj', 'zebra'])('our simulator, as a reader of the make %s', (make) => {
  test('is read by sllurp', async () => {
    const reader = await simulator({ make, tags: 6 });
    const { stdout } = await runTool(join(bin, 'python'), ['-c', SLLURP, `${reader.port}`]);
    expect(JSON.parse(stdout)).toEqual(reader.epcs.sort());
  });

  test("is read by llrpkit's client", async () => {
    const reader = await simulator({ make, tags: 6 });
    const { stdout } = await runTool(join(bin, 'llrpkit'), [
      'inventory',
      '127.0.0.1',
      '--port',
      `${reader.port}`,
      '--power',
      '20',
      '--count',
      '12',
    ]);
    for (const epc of reader.epcs) expect(stdout.toUpperCase()).toContain(epc);
  });
});
