import { expect, test } from 'vitest';
import { connectReader, simulatedPair, simulator } from '@/testing/llrp';
import { startLossyRelay } from '@/testing/lossy-relay';
import { drive } from '@/testing/plant';
import { llrpReader } from './definition/llrp-reader';

const EPC = '3074257BF7194E4000001A85';
const OTHER = 'E2801170000002145A8B6021';
const two = { tags: [{ epc: EPC }, { epc: OTHER, antenna: 2 }] };

test('reading starts on the antennas asked for, and stopping counts the reads', async () => {
  const { reader, invoke, reads } = await simulatedPair(two, { autoStart: false });
  expect(reader.isReading).toBe(false);
  expect(await invoke('startreading', { antennas: [2] })).toEqual({
    startedAt: expect.any(String),
    activeAntennas: [2],
  });
  await expect.poll(() => reads.length).toBeGreaterThan(3);
  const { tagsRead } = await invoke('stopreading');
  expect(reader.isReading).toBe(false);
  expect([tagsRead, reads.length]).toEqual([reader.readsSent, reader.readsSent]);
  expect(new Set(reads.map(({ epc }) => epc))).toEqual(new Set([OTHER]));
});

test('an action whose answer is lost may have acted, and is not sent again', async () => {
  const reader = await simulator(two);
  await using device = await drive(llrpReader, await startLossyRelay(reader.port, /GOGO/));
  const data = Buffer.from('GOGO').toString('hex');
  const writing = device.ask('writetagmemory', { epc: EPC, memoryBank: 'user', wordOffset: 0, data });
  await expect(writing).rejects.toMatchObject({ mayHaveActed: true });
  await device.becomes({ online: true });
  expect(
    reader.requests.filter((request) => JSON.stringify(request).toLowerCase().includes(data)),
  ).toHaveLength(1);
});

test('starting a reader that is reading is no error, and a duration ends by itself', async () => {
  const { reader, invoke } = await simulatedPair(two);
  expect((await invoke('startreading', { duration: 0.05 })).activeAntennas).toEqual([1, 2, 3, 4]);
  await expect.poll(() => reader.isReading).toBe(false);
});

test('an antenna or pin that the reader lacks is refused, and the reading goes on', async () => {
  const { reader, invoke } = await simulatedPair({ antennas: 2 });
  await expect(invoke('startreading', { antennas: [1, 3] })).rejects.toThrow(
    'The reader has no antenna 3: it has antennas 1 to 2.',
  );
  await expect(invoke('setgpio', { pin: 9, state: true })).rejects.toThrow(
    'The reader has no output 9: it has outputs 1 to 4.',
  );
  expect(reader.isReading).toBe(true);
});

test('a new connection restores what actions asked for', async () => {
  const { reader, invoke, session, memory } = await simulatedPair();
  await invoke('startreading', { antennas: [3] });
  await invoke('setgpio', { pin: 1, state: true });
  await invoke('pulsegpio', { pin: 2, durationMs: 600_000 });
  reader.dropConnection();
  await session.lost;

  const second = await connectReader(reader.port, {}, { memory });
  expect([reader.gpo(1), reader.gpo(2), reader.sweeps.map(({ antenna }) => antenna)]).toEqual([
    true,
    false,
    [3],
  ]);
  await second.invoke('stopreading');
  await second.session.close();
  await connectReader(reader.port, {}, { memory });
  expect(reader.isReading).toBe(false);
});

test('settings that change after an action overrule it, even while the reader is away', async () => {
  const { reader, invoke, configure, session, memory } = await simulatedPair({}, { autoStart: false });
  await invoke('startreading', { antennas: [3] });
  await configure({ enabledAntennas: ['2'] });
  expect(reader.sweeps).toMatchObject([{ antenna: 2 }]);
  await configure({ enabledAntennas: [] });
  expect(reader.sweeps).toHaveLength(4);
  await invoke('stopreading');
  await session.close();
  await connectReader(reader.port, { autoStart: true }, { memory });
  expect(reader.isReading).toBe(true);
});

test('reads do not change what the bridge must store', async () => {
  const { reads, memory } = await simulatedPair(two);
  const before = structuredClone(memory);
  const seen = reads.length;
  await expect.poll(() => reads.length).toBeGreaterThan(seen);
  expect(memory).toEqual(before);
});

test('a pulse ends by itself, gives way to a later order, and ends on closing', async () => {
  const { reader, invoke, session } = await simulatedPair();
  const writes = [];
  reader.on('gpo', (pin, state) => writes.push(`${pin} ${state}`));
  await Promise.all([
    invoke('pulsegpio', { pin: 1, durationMs: 10 }),
    invoke('setgpio', { pin: 1, state: true }),
  ]);
  expect(await invoke('pulsegpio', { pin: 2, durationMs: 20 })).toEqual({
    pin: 2,
    state: true,
    durationMs: 20,
  });
  await expect.poll(() => writes).toEqual(['1 true', '1 true', '2 true', '2 false']);
  await invoke('pulsegpio', { pin: 3, durationMs: 600_000 });
  await session.close();
  expect(writes.slice(4)).toEqual(['3 true', '3 false']);
});

test.each([
  ['reading', {}],
  ['idle', { autoStart: false }],
  ['reading TIDs', { includeTid: true }],
  ['leaving the tag quiet', { session: 'S2', searchMode: 'single-target' }],
  ['filtering the tag out', { enableFiltering: true, memoryFilterMask: 'E2' }],
])('tag memory is written and read back while the reader is %s', async (_, settings) => {
  const { reader, invoke } = await simulatedPair(two, settings);
  const before = reader.sweeps;
  const place = { epc: EPC.toLowerCase(), memoryBank: 'user', wordOffset: 1 };
  expect(await invoke('writetagmemory', { ...place, data: '48656c6c6f' })).toEqual({
    success: true,
    wordsWritten: 3,
  });
  const [mine, other] = await Promise.all(
    [EPC, OTHER].map((epc) => invoke('readtagmemory', { ...place, epc, wordOffset: 0, wordCount: 4 })),
  );
  expect([mine, other.data]).toEqual([{ data: '000048656C6C6F00', memoryBank: 'user' }, '0'.repeat(16)]);
  expect(reader.sweeps).toEqual(before);
});

test.each(['E28011700000AABB11223344', 'AABB1122', '3674257BF6B7A659B2C2BF100000000000000000000000000000'])(
  'a tag is encoded as %s',
  async (newEpc) => {
    const { reader, invoke, reads } = await simulatedPair(two);
    expect(await invoke('encodetag', { epc: EPC, newEpc })).toEqual({
      success: true,
      previousEpc: EPC,
      newEpc,
    });
    expect(reader.epcs).toEqual([newEpc, OTHER]);
    await expect.poll(() => reads.some(({ epc }) => epc === newEpc)).toBe(true);
  },
);

test('a write that cannot be done says why, and changes nothing', async () => {
  const locked = { epc: EPC, accessPassword: '0000BEEF', locked: ['epc'] };
  const { reader, invoke } = await simulatedPair({ tags: [locked] });
  const encode = (more) => invoke('encodetag', { epc: EPC, newEpc: OTHER, ...more });
  await expect(encode()).rejects.toThrow(`Could not write to the tag ${EPC}: that memory is locked.`);
  await expect(encode({ accessPassword: '00000001' })).rejects.toThrow('the access password is wrong');
  await expect(encode({ epc: '3074', accessPassword: '0000BEEF' })).rejects.toThrow('Give the whole EPC.');
  await expect(encode({ newEpc: 'ABCD'.repeat(20), accessPassword: '0000BEEF' })).rejects.toThrow(
    'no room for an EPC of 320 bits',
  );
  await expect(
    invoke('writetagmemory', { epc: EPC, memoryBank: 'user', wordOffset: 32, data: 'FFFF' }),
  ).rejects.toThrow('beyond the end of its memory');
  expect(reader.epcs).toEqual([EPC]);
  await encode({ accessPassword: '0000beef' });
  expect(reader.epcs).toEqual([OTHER]);
});

test('the access password of the settings opens a tag, unless the action gives its own', async () => {
  const tags = [{ epc: EPC, accessPassword: '0000BEEF', locked: ['epc'] }, { epc: OTHER }];
  const { reader, invoke, session } = await simulatedPair({ tags }, { accessPassword: '0000beef' });
  await expect(session.configure({ accessPassword: 'password' })).rejects.toThrow(
    "The tags' access password must be eight hex digits.",
  );
  await invoke('encodetag', { epc: EPC, newEpc: 'AAAA' });
  await invoke('encodetag', { epc: OTHER, newEpc: 'BBBB', accessPassword: '00000000' });
  expect(reader.epcs).toEqual(['AAAA', 'BBBB']);
});

test('a tag that comes after its write was given up is left alone', async () => {
  const { reader, invoke, reads } = await simulatedPair({}, {}, { timeouts: { soughtTagMs: 50 } });
  await expect(invoke('encodetag', { epc: EPC, newEpc: OTHER })).rejects.toThrow(
    `The reader did not find the tag ${EPC} in 0.05 s.`,
  );
  reader.placeTag({ epc: EPC });
  await expect.poll(() => reads.length).toBeGreaterThan(2);
  expect(reader.epcs).toEqual([EPC]);
});

test('an action that is waiting for a tag fails when the reader goes', async () => {
  const { reader, invoke } = await simulatedPair({}, { autoStart: false });
  const reading = invoke('readtagmemory', { epc: EPC, memoryBank: 'tid', wordOffset: 0, wordCount: 2 });
  await expect.poll(() => reader.isReading).toBe(true);
  reader.dropConnection();
  await expect(reading).rejects.toThrow(/closed the connection|broke off/);
});
