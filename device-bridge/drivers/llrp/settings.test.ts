import { expect, test } from 'vitest';
import { settingsSchemaShape } from '@/model/devices/settings-schema';
import { connectReader, simulatedPair, simulator } from '@/testing/llrp';
import { llrpReader } from './definition/llrp-reader';
import { driver as simulatedReaderDriver } from './simulator/driver';

const EPC = '3074257BF7194E4000001A85';
const OTHER = 'E2801170000002145A8B6021';
const quiet = { readsPerSecond: 0 };

/** The reads that come of these tags passing, once each. */
async function readsOf(tags, settings, options = {}) {
  const { reader, reads, caughtUp } = await simulatedPair({ ...quiet, ...options }, settings);
  for (const tag of tags) reader.sendRead(tag);
  await caughtUp();
  return reads;
}

const epcsOf = async (...given) => (await readsOf(...given)).map(({ epc }) => epc);

test("the definition's settings are a valid schema", () => {
  expect(settingsSchemaShape.safeParse(llrpReader.settingsSchema).error).toBeUndefined();
});

test.each(['impinj', 'zebra', 'generic'])(
  'with the defaults, a reader of the make %s sends both tag events',
  async (make) => {
    const { events, warnings } = await simulatedPair({
      make,
      antennas: 2,
      tags: [{ epc: EPC, antenna: 2, rssi: -52 }],
    });
    await expect.poll(() => events.tagreads.length).toBeGreaterThan(0);
    expect(events.tagread[0]).toMatchObject({
      epc: EPC,
      antenna: 2,
      rssi: -52,
      readCount: 1,
      timestamp: expect.stringMatching(/^20.*Z$/),
    });
    expect(events.tagreads[0]).toMatchObject({ count: 1, tags: [{ epc: EPC, antenna: 2, rssi: -52 }] });
    expect(warnings).toEqual([]);
  },
);

test('the built-in simulated reader needs no network, and reads GS1 tags that move', async () => {
  const { reads, session, invoke } = await connectReader(
    0,
    { useTls: true },
    { driver: simulatedReaderDriver },
  );
  await expect.poll(() => reads.length).toBeGreaterThan(0);
  expect(reads[0].epc).toMatch(/^3034257BF[\dA-F]{15}$/);
  expect(session.facts.model).toBe('Simulated reader');
  expect(await invoke('setgpio', { pin: 1, state: true })).toEqual({ pin: 1, state: true });
});

test("a reader's facts are its capabilities", async () => {
  const { session } = await simulatedPair({ make: 'generic', region: 'etsi', antennas: 2 });
  expect(session.facts).toEqual({
    make: 'Maker 0',
    model: '1',
    firmware: 'Millrace simulator',
    readerId: '0200000000000001',
    region: 'ETSI 302 208',
    antennas: 2,
    inputs: 4,
    outputs: 4,
    minPowerDbm: 15,
    maxPowerDbm: 27,
    hopping: false,
    fixedFrequenciesMhz: [865.7, 866.3, 866.9, 867.5],
    readerModes: [
      { id: 11, name: '320 kbit/s Miller 8' },
      { id: 12, name: '320 kbit/s FM0' },
    ],
    searchModes: ['reader-selected', 'single-target'],
  });
});

test.each([
  [
    {},
    { transmitPower: 17.25, session: 'S3', tagPopulation: 500, readerMode: 0 },
    [1, 2, 3, 4].map(() => ({ powerDbm: 17.25, session: 3, population: 500, mode: 0 })),
  ],
  [{ make: 'generic', antennas: 1 }, { transmitPower: 20.75 }, [{ powerDbm: 20 }]],
  [{}, { enabledAntennas: ['3', '1'] }, [{ antenna: 1 }, { antenna: 3 }]],
  [
    { antennas: 52 },
    { enabledAntennas: ['1'], antennaSequence: '38, 52,46' },
    [{ antenna: 38 }, { antenna: 52 }, { antenna: 46 }],
  ],
  [{ antennas: 1 }, { searchMode: 'tag-focus' }, [{ target: 'A', isTagFocus: true }]],
  [{ antennas: 1 }, { searchMode: 'single-target-reset' }, [{ target: 'B' }]],
  [{ antennas: 1, make: 'zebra' }, { searchMode: 'single-target-reset' }, [{ target: 'B' }]],
  [{ antennas: 1, make: 'zebra' }, { searchMode: 'dual-target' }, [{ target: 'A' }, { target: 'B' }]],
  [{ antennas: 1, region: 'etsi' }, { channelIndex: 3 }, [{ channels: [3] }]],
  [{ antennas: 1, region: 'etsi' }, { txFrequenciesInMhz: '867.5, 866.3' }, [{ channels: [4, 2] }]],
  [{ antennas: 1, region: 'etsi', make: 'zebra' }, { txFrequenciesInMhz: '866.9' }, [{ channels: [3] }]],
])('a reader %j takes %j', async (options, settings, sweeps) => {
  const { reader, configure } = await simulatedPair(options);
  await configure(settings);
  expect(reader.sweeps).toMatchObject(sweeps);
});

test.each([
  [{}, { transmitPower: 31 }, 'The reader has no transmit power of 31 dBm: it has 10 to 30 dBm.'],
  [{ make: 'generic' }, { transmitPower: 12 }, 'it has 15 to 27 dBm.'],
  [{ antennas: 1 }, { enabledAntennas: ['2'] }, 'The reader has no antenna 2: it has only antenna 1.'],
  [{}, { antennaSequence: '1, 0' }, 'The reader has no antenna 0'],
  [{}, { readerMode: 5 }, 'The reader has no reader mode 5: it has 0 (Max throughput), 1 (Hybrid)'],
  [{ make: 'zebra' }, { searchMode: 'tag-focus' }, 'The reader has no search mode "TagFocus"'],
  [{}, { searchMode: 'tag-focus', session: 'S2' }, 'works only in session 1'],
  [{}, { channelIndex: 1 }, 'The reader hops between frequencies'],
  [{ region: 'etsi' }, { channelIndex: 5 }, 'The reader has no channel 5: it has channels 1 to 4.'],
  [
    { region: 'etsi' },
    { txFrequenciesInMhz: '867.4' },
    'no frequency of 867.4 MHz: it has 865.7, 866.3, 866.9, 867.5.',
  ],
  [{ region: 'etsi' }, { channelIndex: 1, txFrequenciesInMhz: '865.7' }, 'but not both'],
  [
    { region: 'etsi', make: 'zebra' },
    { txFrequenciesInMhz: '865.7 866.3' },
    'only Impinj readers take several',
  ],
  [
    {},
    { enableFiltering: true, epcFilterMask: 'FFFF', epcFilterValue: '30' },
    'mask has 4 digits and its value has 2',
  ],
  [{}, { useTls: true, tlsCaCertificate: 'my CA' }, 'The CA certificate is not in PEM'],
])('a reader %j refuses %j, and goes on as it was', async (options, settings, message) => {
  const { reader, configure } = await simulatedPair(options);
  const before = reader.sweeps;
  await expect(configure(settings)).rejects.toThrow(message);
  expect(reader.sweeps).toBe(before);
});

test('settings that the reader lacks fail the connection, and leave the reader free', async () => {
  const reader = await simulator({ antennas: 2 });
  await expect(connectReader(reader.port, { enabledAntennas: ['4'] })).rejects.toThrow('no antenna 4');
  await expect.poll(() => reader.isConnected).toBe(false);
});

test('a tag is read only with enough power, and on an enabled antenna', async () => {
  const tags = [
    { epc: EPC, minPowerDbm: 20 },
    { epc: OTHER, antenna: 2 },
  ];
  expect(await epcsOf(tags, { transmitPower: 19 })).toEqual([OTHER]);
  expect(await epcsOf(tags, { enabledAntennas: ['1'] })).toEqual([EPC]);
});

test('a read holds what the settings include', async () => {
  const tag = { epc: EPC, tid: 'E2801170200060A714011811' };
  const times = { timestamp: expect.any(String), readerTimestamp: expect.any(String) };
  expect(await readsOf([tag], { includeTid: true, includeRssi: false, includeAntenna: false })).toEqual([
    { ...tag, readCount: 1, ...times },
  ]);
  expect((await readsOf([tag], { includeTid: true, tidWords: 2 }))[0].tid).toBe('E2801170');
  expect(await readsOf([{ epc: EPC, tid: 'E2801170' }], { includeTid: true })).toEqual([
    expect.not.objectContaining({ tid: expect.anything() }),
  ]);
});

test.each([
  [{ enableFiltering: false, epcFilterValue: 'E2', rssiThreshold: 0, memoryFilterMask: 'AB' }, [EPC, OTHER]],
  [{ epcFilterValue: 'e28' }, [OTHER]],
  [{ epcFilterMask: '00F0', epcFilterValue: 'FF7F' }, [EPC]],
  [{ epcFilterValue: `${EPC}00` }, []],
  [{ rssiThreshold: -50 }, [EPC]],
  [{ memoryFilterMask: '307' }, [EPC]],
  [{ memoryFilterMask: 'CD', memoryFilterBank: 'user', memoryFilterPointer: 8 }, [OTHER]],
])('the filter %j passes %j', async (filter, passed) => {
  const tags = [
    { epc: EPC, rssi: -50 },
    { epc: OTHER, rssi: -51, user: 'ABCD' },
  ];
  expect(await epcsOf(tags, { enableFiltering: true, ...filter })).toEqual(passed);
});

test('a batch waits for its interval, and merges the reads of a tag on an antenna', async () => {
  const { reader, events, invoke, caughtUp } = await simulatedPair(quiet, {
    reportIntervalMs: 600_000,
    tagEvents: ['tagreads'],
  });
  for (const [antenna, rssi] of [
    [1, -60],
    [1, -40],
    [2, -70],
    [1, -50],
  ])
    reader.sendRead({ epc: EPC, antenna, rssi });
  await caughtUp();
  expect(events.tagreads).toEqual([]);
  await invoke('stopreading');
  expect(events).toMatchObject({
    tagread: [],
    tagreads: [
      {
        count: 2,
        tags: [
          { epc: EPC, antenna: 1, rssi: -40, readCount: 3 },
          { epc: EPC, antenna: 2, rssi: -70, readCount: 1 },
        ],
      },
    ],
  });
});

test('a batch does not grow without end', async () => {
  const { events } = await simulatedPair(
    { tags: 1_500, readsPerSecond: 10_000 },
    { reportIntervalMs: 600_000 },
  );
  await expect.poll(() => events.tagreads[0]?.count).toBe(1_000);
});

test('a change that needs nothing of the radio leaves the reading undisturbed, and turning off the start ends it', async () => {
  const { reader, configure } = await simulatedPair();
  await configure({ reportIntervalMs: 50, includeRssi: false });
  expect(reader.requests.filter(({ type }) => type === 'START_ROSPEC')).toHaveLength(1);
  await configure({ autoStart: false });
  expect(reader.isReading).toBe(false);
});

test('inputs report their changes, less those that do not last', async () => {
  const { reader, events, configure, caughtUp } = await simulatedPair();
  reader.setGpi(1, true);
  await caughtUp();
  expect(events.gpiochange).toEqual([
    { pin: 1, state: true, previousState: false, timestamp: expect.any(String) },
  ]);
  await configure({ gpiDebounceMs: 30 });
  for (const state of [false, true]) reader.setGpi(1, state);
  for (const state of [true, false, true]) reader.setGpi(2, state);
  await expect.poll(() => events.gpiochange.slice(1)).toMatchObject([{ pin: 2, state: true }]);
});

test('outputs start at their defaults, and follow only a default that changes', async () => {
  const { reader, configure, invoke } = await simulatedPair({}, { gpo2Default: true });
  await invoke('setgpio', { pin: 3, state: true });
  expect([1, 2, 3].map((pin) => reader.gpo(pin))).toEqual([false, true, true]);
  await configure({ gpo1Default: true, gpo2Default: false });
  expect([1, 2, 3].map((pin) => reader.gpo(pin))).toEqual([true, false, true]);
});

test.for([
  ['impinj', [3, 3, 15]],
  ['zebra', []],
])('a reader of the make %s is told to drop a bridge after %j keepalives', async ([make, thresholds]) => {
  const { reader, configure } = await simulatedPair({ ...quiet, make });
  for (const keepaliveSeconds of [5, 1]) await configure({ keepaliveSeconds });
  expect(reader.requests.flatMap((request) => request.ImpinjLinkMonitorConfiguration ?? [])).toEqual(
    thresholds.map((LinkDownThreshold) => ({ LinkMonitorMode: 1, LinkDownThreshold })),
  );
});
