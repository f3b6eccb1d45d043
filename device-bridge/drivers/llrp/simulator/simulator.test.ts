import { once } from 'node:events';
import { connect } from 'node:net';
import { duplexPair } from 'node:stream';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { decodeEpc } from '@/expression/values/epc';
import { simulatedPair, simulator } from '@/testing/llrp';
import { encodeMessage } from '../codec/encode';
import { Link } from '../link';
import { DEFAULT_TIMEOUTS } from '../timeouts';
import { SimulatedReader } from './simulated-reader';

test('its tags are GS1 items, the same for the same seed', () => {
  const epcsOf = (seed) => new SimulatedReader({ seed, tags: 50, moveEveryMs: 0 }).epcs;
  expect(epcsOf(1)).toEqual(epcsOf(1));
  expect(new Set([...epcsOf(1), ...epcsOf(2)]).size).toBe(100);
  for (const epc of epcsOf(1))
    expect(decodeEpc(epc)).toMatchObject({ scheme: 'sgtin-96', companyPrefix: '0614141' });
});

test('a tag travels past every antenna', async () => {
  const { reads } = await simulatedPair({ tags: 1, moveEveryMs: 10 });
  await expect.poll(() => new Set(reads.map(({ antenna }) => antenna)).size).toBe(4);
});

test('a tag can be placed, moved and taken away', async () => {
  const { reader, reads } = await simulatedPair();
  reader.placeTag({ epc: 'AAAA', antenna: 2 });
  await expect.poll(() => reads.at(-1)).toMatchObject({ epc: 'AAAA', antenna: 2 });
  reader.moveTag('aaaa', 3);
  await expect.poll(() => reads.at(-1)).toMatchObject({ epc: 'AAAA', antenna: 3 });
  reader.removeTag('AAAA');
  expect(reader.epcs).toEqual([]);
});

/** What our driver asks of a reader in a full session. */
async function requestsOfASession() {
  const { reader, invoke } = await simulatedPair(
    { tags: [{ epc: 'AAAA' }] },
    { includeTid: true, enableFiltering: true, memoryFilterMask: 'AA' },
  );
  await invoke('writetagmemory', { epc: 'AAAA', memoryBank: 'user', wordOffset: 0, data: 'BEEF' });
  return reader.requests;
}

test('inputs start and stop an ROSpec that asks for that, whose reads are merged into one report', async () => {
  const { ROSpec } = (await requestsOfASession()).find(({ type }) => type === 'ADD_ROSPEC');
  const reader = await simulator({ readsPerSecond: 0 });
  const link = new Link(connect(reader.port, '127.0.0.1'), DEFAULT_TIMEOUTS);
  onTestFinished(() => link.end('Done'));
  const edge = (GPIEvent) => ({ GPIPortNum: 1, GPIEvent, Timeout: 0 });
  const ROBoundarySpec = {
    ROSpecStartTrigger: { ROSpecStartTriggerType: 'GPI', GPITriggerValue: edge(true) },
    ROSpecStopTrigger: {
      ROSpecStopTriggerType: 'GPI_With_Timeout',
      DurationTriggerValue: 0,
      GPITriggerValue: edge(false),
    },
  };
  await link.greeted;
  await link.request('SET_READER_CONFIG', {
    ResetToFactoryDefault: true,
    GPIPortCurrentState: [{ GPIPortNum: 1, Config: true, State: 'Low' }],
  });
  await link.request('ADD_ROSPEC', {
    ROSpec: { ...ROSpec, ROBoundarySpec, ROReportSpec: { ...ROSpec.ROReportSpec, N: 0 } },
  });
  await link.request('ENABLE_ROSPEC', { ROSpecID: 0 });
  expect(reader.sendRead({ epc: 'AAAA' })).toBe(false);
  reader.setGpi(1, true);
  for (const epc of ['AAAA', 'AABB', 'AAAA']) reader.sendRead({ epc });
  reader.setGpi(1, false);
  const [tags] = await once(link, 'tags');
  expect(tags.map(({ EPCData, TagSeenCount }) => `${EPCData.EPC} ${TagSeenCount.TagCount}`)).toEqual([
    'AAAA 2',
    'AABB 1',
  ]);
});

test('spoilt requests do not bring it down', async () => {
  const frames = (await requestsOfASession()).map((request) =>
    encodeMessage(request.type, request.id, request),
  );
  const session = Buffer.concat(frames);
  fc.assert(
    fc.property(fc.integer({ min: 0, max: session.length - 1 }), fc.nat(255), (at, value) => {
      const reader = new SimulatedReader({ tags: 0, readsPerSecond: 0 });
      const [, far] = duplexPair();
      reader.on('request', () => reader.sendRead({ epc: 'AAAA' }));
      reader.serve(far);
      far.emit('data', Buffer.from(session).fill(value, at, at + 1));
      reader.switchOff();
    }),
    { seed: 4, numRuns: 300 },
  );
});
