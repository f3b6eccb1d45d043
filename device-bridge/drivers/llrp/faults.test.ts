import { connect } from 'node:net';
import { describe, expect, test } from 'vitest';
import { connectReader, portOf, simulatedPair, simulator } from '@/testing/llrp';
import { decodeMessage } from './codec/decode';
import { encodeMessage } from './codec/encode';
import { Framer } from './codec/frames';

const EPC = '3074257BF7194E4000001A85';
const oneTag = { tags: [{ epc: EPC }] };
const typesOf = (reader) => reader.requests.map(({ type }) => type);

/** Stands between the driver and a simulator. A request that `intercept` answers does not get through. */
async function tapped(reader, intercept = () => false) {
  const tap = { send: null };
  const port = await portOf((client) => {
    const upstream = connect(reader.port, '127.0.0.1').on('error', () => {});
    const framer = new Framer();
    tap.send = (bytes) => {
      client.write(bytes);
      return true;
    };
    upstream.pipe(client);
    client.on('close', () => upstream.destroy());
    client.on('data', (chunk) => {
      for (const frame of framer.push(chunk))
        if (!intercept(decodeMessage(frame), tap.send)) upstream.write(frame);
    });
  });
  return Object.assign(tap, { port });
}

const status = (StatusCode, ErrorDescription = '') => ({ LLRPStatus: { StatusCode, ErrorDescription } });

describe('what has tripped up other clients', () => {
  test('a reader that is taken says so, tells its holder, and is free after a clean close', async () => {
    const { reader, session, warnings } = await simulatedPair();
    await expect(connectReader(reader.port)).rejects.toThrow(
      'The reader is busy: another program is connected to it',
    );
    await expect.poll(() => warnings).toEqual(['Another program tried to connect to the reader.']);
    await session.close();
    expect(typesOf(reader).slice(-3)).toEqual(['STOP_ROSPEC', 'DELETE_ROSPEC', 'CLOSE_CONNECTION']);
    await connectReader(reader.port);
  });

  test('a dead peer is noticed, and the next connection sets all up again over the stale ROSpec', async () => {
    const { reader, session } = await simulatedPair(oneTag, { keepaliveSeconds: 1 });
    await expect.poll(() => typesOf(reader)).toContain('KEEPALIVE_ACK');
    reader.stallConnection();
    expect((await session.lost).message).toBe('The reader has sent nothing for 3 s, not even a keepalive.');
    await expect.poll(() => reader.isConnected).toBe(false);
    const { reads } = await connectReader(reader.port, { transmitPower: 20 });
    await expect.poll(() => reads.length).toBeGreaterThan(0);
    expect(reader.sweeps[0].powerDbm).toBe(20);
  });

  test('a reader with no clock gets our time', async () => {
    const before = new Date().toISOString();
    const { reads } = await simulatedPair({ ...oneTag, make: 'generic' });
    await expect.poll(() => reads[0]?.timestamp >= before).toBe(true);
    expect(reads[0]).not.toHaveProperty('readerTimestamp');
  });

  test("the hop table's id is the reader's own", async () => {
    const { reader } = await simulatedPair({ make: 'generic' });
    expect(JSON.stringify(reader.requests)).toContain('"HopTableID":7');
  });

  test.each([10, 10.5, 30])(
    '%d dBm is found in a power table that starts at index 0',
    async (transmitPower) => {
      const { reader } = await simulatedPair({ make: 'zebra' }, { transmitPower });
      expect(reader.sweeps[0].powerDbm).toBe(transmitPower);
    },
  );

  test("the mode is the reader's own until one is chosen, by its identifier", async () => {
    const { reader, configure } = await simulatedPair({ make: 'zebra' });
    expect(reader.sweeps[0].mode).toBeUndefined();
    await configure({ readerMode: 21 });
    expect(reader.sweeps[0].mode).toBe(21);
  });

  test('batches and durations need no stop trigger of the reader', async () => {
    const { reader, invoke, events } = await simulatedPair(
      { ...oneTag, make: 'generic' },
      { reportIntervalMs: 10, session: 'S0' },
    );
    await invoke('startreading', { duration: 600 });
    await expect.poll(() => events.tagreads.length).toBeGreaterThan(1);
    expect(JSON.stringify(reader.requests)).not.toContain('Tag_Observation');
  });

  test("another vendor's parameters are skipped", async () => {
    const { reads, warnings } = await simulatedPair({ ...oneTag, make: 'zebra' });
    await expect.poll(() => reads[0]?.epc).toBe(EPC);
    expect(warnings).toEqual([]);
  });

  test("only Impinj gets Impinj's extensions, and an ERROR_MESSAGE fails its request even without its id", async () => {
    const { reader } = await simulatedPair(
      { make: 'zebra' },
      { searchMode: 'single-target', includeTid: true },
    );
    expect(JSON.stringify(reader.requests)).not.toMatch(/impinj/i);
    const { port } = await tapped(
      await simulator(),
      ({ type }, send) =>
        type === 'ADD_ROSPEC' &&
        send(encodeMessage('ERROR_MESSAGE', 0, status('M_UnsupportedMessage', 'no'))),
    );
    await expect(connectReader(port)).rejects.toThrow(
      'The reader refused ADD_ROSPEC: no (M_UnsupportedMessage).',
    );
  });

  test('a tag is read once in session 2, and again and again in session 0', async () => {
    const { reader, reads, configure } = await simulatedPair({ ...oneTag, make: 'zebra' }, { session: 'S2' });
    await expect.poll(() => reads.length).toBe(1);
    reader.placeTag({ epc: 'ABCD' });
    await expect.poll(() => reads.map(({ epc }) => epc)).toEqual([EPC, 'ABCD']);
    await configure({ session: 'S0' });
    await expect.poll(() => reads.length).toBeGreaterThan(10);
  });

  test('the TID comes with every read, not only the first', async () => {
    const { reads } = await simulatedPair(
      { tags: [{ epc: EPC, tid: 'E2801170200060A714011811' }] },
      { includeTid: true },
    );
    await expect.poll(() => reads.length).toBeGreaterThan(3);
    expect(new Set(reads.map(({ tid }) => tid))).toEqual(new Set(['E2801170200060A714011811']));
  });

  test.each([
    [Buffer.from('a55a00098d01850d0a', 'hex'), 'A5 5A 00 09 8D 01 85 0D 0A'],
    ['SSH-2.0-OpenSSH', '"SSH-2.0-Open"'],
  ])('a reply that is not LLRP is shown, however short: %#', async (reply, shown) => {
    const port = await portOf((socket) => socket.write(reply));
    await expect(connectReader(port)).rejects.toThrow(
      `The reader sent something that is not LLRP: no LLRP message starts with ${shown}.`,
    );
  });
});

test('a port that says nothing, or hangs up, is no reader', async () => {
  await expect(connectReader(await portOf(() => {}), {}, { timeouts: { answerMs: 50 } })).rejects.toThrow(
    'sent no LLRP greeting in 0.05 s',
  );
  await expect(connectReader(await portOf((socket) => socket.end()))).rejects.toThrow(
    'closed the connection without an LLRP greeting',
  );
});

test('a request that gets no answer is named', async () => {
  const greeting = encodeMessage('READER_EVENT_NOTIFICATION', 1, {
    ReaderEventNotificationData: { ConnectionAttemptEvent: { Status: 'Success' } },
  });
  const port = await portOf((socket) => socket.write(greeting));
  await expect(connectReader(port, {}, { timeouts: { answerMs: 1_000 } })).rejects.toThrow(
    'The reader did not answer GET_READER_CAPABILITIES in 1 s.',
  );
});

test('closing does not wait for ever on a reader that has stalled', async () => {
  const { reader, session } = await simulatedPair({}, {}, { timeouts: { closeMs: 20 } });
  reader.stallConnection();
  await session.close();
  await expect.poll(() => reader.isConnected).toBe(false);
});

test('a reader that sends no keepalives is asked, and kept', async () => {
  const reader = await simulator();
  const { port } = await tapped(
    reader,
    ({ id, KeepaliveSpec }, send) =>
      KeepaliveSpec && send(encodeMessage('SET_READER_CONFIG_RESPONSE', id, status('A_Invalid'))),
  );
  await connectReader(port, { keepaliveSeconds: 1 });
  await expect
    .poll(() => reader.requests.filter(({ RequestedData }) => RequestedData === 'KeepaliveSpec').length)
    .toBeGreaterThan(1);
});

test('one broken message is skipped with a warning, and broken framing ends the connection', async () => {
  const reader = await simulator({ readsPerSecond: 0 });
  const tap = await tapped(reader);
  const { session, warnings, reads } = await connectReader(tap.port);
  tap.send(Buffer.from('043d0000000f0000000100f00020aa'.repeat(100), 'hex'));
  reader.sendRead({ epc: EPC });
  await expect.poll(() => reads.length).toBe(1);
  expect(warnings).toEqual([
    expect.stringContaining(
      'A message from the reader was skipped: TagReportData in RO_ACCESS_REPORT claims 32 bytes',
    ),
  ]);
  tap.send(Buffer.from('043d7fffffff00000001', 'hex'));
  expect((await session.lost).message).toContain(
    'a message claims 2,147,483,647 bytes, and the limit is 8 MB',
  );
});

test('settings that the reader itself turns down leave the earlier ones in force', async () => {
  const reader = await simulator();
  const { port } = await tapped(
    reader,
    (request, send) =>
      JSON.stringify(request).includes('"TagPopulation":999') &&
      send(encodeMessage('ADD_ROSPEC_RESPONSE', request.id, status('A_OutOfRange', 'too many'))),
  );
  const { configure } = await connectReader(port, { tagPopulation: 10 });
  await expect(configure({ tagPopulation: 999 })).rejects.toThrow(
    'The reader refused ADD_ROSPEC: too many (A_OutOfRange).',
  );
  expect(reader.sweeps[0].population).toBe(10);
});

test('an unplugged antenna is reported, and a reader that stops by itself is started again', async () => {
  const { reader, warnings } = await simulatedPair();
  reader.setAntennaConnected(2, false);
  reader.abandonReading();
  await expect.poll(() => reader.isReading).toBe(true);
  expect(warnings).toEqual([
    'Antenna 2 is not connected.',
    'The reader stopped reading by itself, and is being started again.',
  ]);
});
