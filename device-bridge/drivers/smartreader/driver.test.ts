import { expect, test } from 'vitest';
import { portOf } from '@/testing/llrp';
import {
  connectSmartReader,
  FINGERPRINT,
  fakeSmartReader,
  RELEASES,
  smartPair,
  tagEvent,
} from '@/testing/smartreader';

const epc = '3074257BF7194E4000001A85';
const lossOf = async ({ lost }) => (await lost).message;

test.for(RELEASES)('reads on the stream become events, and heartbeats do not (%s)', async (release) => {
  const { reader, session, tagread, tagreads, invoke, warnings, dialled } = await smartPair(release, {
    reportIntervalMs: 600_000,
  });
  expect(session.facts).toMatchObject({ model: 'R700', serialNumber: '37012345678', antennas: 4 });
  expect(reader.status).toBe('STARTED');
  await reader.stream({});
  await reader.stream(tagEvent({ epc: '*****', isHeartBeat: true }, { epc, isInventoryStatus: true }, {}));
  const first = {
    epc: epc.toLowerCase(),
    antennaPort: 2,
    peakRssi: -48.5,
    tid: 'e280',
    firstSeenTimestamp: 1768464000123000,
  };
  await reader.stream(
    tagEvent(first, { epc, antennaPort: '2', peakRssi: '-60' }, { epc: 'AA', peakRssi: null }),
  );

  await expect.poll(() => tagread.length).toBe(3);
  const read = { epc, antenna: 2, rssi: -48.5, tid: 'E280', readCount: 1 };
  expect(tagread[0]).toEqual({
    ...read,
    timestamp: expect.any(String),
    readerTimestamp: '2026-01-15T08:00:00.123Z',
  });
  expect(await invoke('stopreading')).toMatchObject({ tagsRead: 3 });
  expect(tagreads).toMatchObject([{ count: 2, alsoSentSingly: true }]);
  expect(tagreads[0].tags).toEqual([
    { ...read, readCount: 2 },
    { epc: 'AA', readCount: 1 },
  ]);
  expect(warnings).toEqual([]);
  expect(new Set(dialled)).toEqual(new Set(['reader.test']));
});

test('the tunnel and the repeat filter work on its reads', async () => {
  const { reader, invoke, tagread } = await smartPair('main', {
    repeatFilterSeconds: 600,
    tunnelMode: 'command',
  });
  await invoke('startvalidation', { expectedQuantity: 2 });
  await reader.stream(tagEvent({ epc }, { epc }, { epc: epc.replace(/5$/, '6') }));
  await expect.poll(() => tagread.length).toBe(2);
  expect(await invoke('stopvalidation')).toMatchObject({ passed: true });
});

test.for([
  ['no certificate is pinned', '', 'Confirm that this is the reader'],
  ['another is pinned', 'AB'.repeat(32), 'not the pinned one'],
])('nothing is sent while %s, and the fingerprint is shown', async ([, tlsFingerprint, words]) => {
  const reader = await fakeSmartReader();
  await expect(connectSmartReader(reader, { tlsFingerprint })).rejects.toThrow(
    new RegExp(`${words}.* ${FINGERPRINT}$`),
  );
  expect(reader.requests).toEqual([]);
});

test('what keeps it from connecting is named', async () => {
  const reader = await fakeSmartReader();
  await expect(connectSmartReader(reader, { password: 'other' })).rejects.toThrow(
    'refused the user name or password',
  );
  reader.overrides['GET /api/settings'] = () => [404];
  await expect(connectSmartReader(reader)).rejects.toThrow('has no SmartReader settings');
  reader.overrides['GET /api/settings'] = () => [200, ' '.repeat(1_100_000)];
  await expect(connectSmartReader(reader)).rejects.toThrow('over the limit of 1 MB');
  const plain = await portOf((socket) => socket.resume().write('HTTP/1.1 400 Bad Request\r\n\r\n'));
  await expect(connectSmartReader({ port: plain })).rejects.toThrow('does not speak TLS');
  const mute = await portOf(() => {});
  await expect(connectSmartReader({ port: mute }, {}, { timeouts: { answerMs: 50 } })).rejects.toThrow(
    'did not answer within 0.05 s',
  );
});

test('silence is explained until something comes, and a bad read is skipped', async () => {
  const { reader, warnings, tagread } = await smartPair('tagged', {}, { timeouts: { silenceMs: 0 } });
  await expect.poll(() => warnings).toEqual([expect.stringContaining('never send anything on it')]);
  await reader.stream(tagEvent({ epc }));
  await reader.stream(tagEvent({ epc: 'no tag' }, { epc }));
  await expect.poll(() => tagread.length).toBe(2);
  expect(warnings.slice(1)).toEqual([null, expect.stringContaining('not hex: "no tag"')]);
});

test('a stream that is switched off or missing is explained at once', async () => {
  const off = await connectSmartReader(await fakeSmartReader('main', { enableTagEventStream: '0' }));
  expect(off.warnings).toEqual([expect.stringContaining('enableTagEventStream is 0')]);
  await off.invoke('setreadersettings', { settings: { enableTagEventStream: true } });
  expect(await lossOf(off.session)).toContain("with the reader's new settings");
  const reader = await fakeSmartReader();
  reader.overrides['GET /api/stream/tags'] = () => [404];
  const { warnings } = await connectSmartReader(reader);
  await expect.poll(() => warnings).toEqual([expect.stringContaining('has no stream of tags')]);
});

test('the watchdog notices a reader that hangs with its stream open', async () => {
  const { reader, session } = await smartPair('main', { keepaliveSeconds: 1, autoStart: false });
  reader.overrides['GET /api/getstatus'] = () => undefined;
  expect(await lossOf(session)).toContain('no status for 3 s');
});

test('after a restart, the outputs and what was asked of the reading are restored', async () => {
  const { reader, session, invoke, memory } = await smartPair();
  await invoke('setgpio', { pin: 2, state: true });
  await invoke('stopreading');
  await reader.stream({});
  reader.restart();
  expect(await lossOf(session)).toContain('stream of tags broke off');
  await session.close();
  Object.assign(reader, { status: 'STARTED', queue: [] }).outputs.clear();
  await connectSmartReader(reader, {}, { memory });
  expect([reader.status, ...reader.outputs]).toEqual(['STOPPED', ['2', true]]);
});

test('settings are tried before they are taken, and only some need a new connection', async () => {
  const { reader, session, configure, tagread, tagreads } = await smartPair();
  await expect(configure({ password: 'slip' })).rejects.toThrow('refused the user name');
  await expect(configure({ tagSource: 'mqtt' })).rejects.toThrow("give the broker's address");
  await configure({ autoStart: false, tagEvents: ['tagreads'], reportIntervalMs: 10 });
  expect(reader.status).toBe('STOPPED');
  await reader.stream(tagEvent({ epc }));
  await expect.poll(() => tagreads.length).toBe(1);
  expect(tagread).toEqual([]);
  reader.password = 'new';
  await configure({ autoStart: false, password: 'new' });
  expect(await lossOf(session)).toContain('with the new settings');
});
