import { expect, onTestFinished, test, vi } from 'vitest';
import { Bridge } from './bridge';

const NEVER = new Promise(() => {});

/** A bridge whose driver does what each device's host name says, and a record of all that came of it. */
function setUp(remembered = {}) {
  const seen = { events: [], statuses: {}, memories: { ...remembered }, sessions: [] };
  const driver = {
    async connect(context) {
      if (context.address.host === 'stalls') await NEVER;
      if (context.settings.power > 30) throw new Error('It has no such power.');
      const lost = Promise.withResolvers();
      const session = {
        ...context,
        facts: { model: 'R1' },
        lost: lost.promise,
        drop: lost.resolve,
        isOpen: true,
        overlaps: seen.sessions.some((other) => other.isOpen && other.address.port === context.address.port),
        async invoke(action, parameters) {
          if (action === 'hang') await NEVER;
          if (action === 'fail') throw new Error('There is no such pin.');
          return Object.assign(context.memory, parameters);
        },
        async configure(settings) {
          if (settings.power > 30) throw new Error('It has no such power.');
          session.settings = settings;
        },
        async close() {
          await new Promise(setImmediate);
          session.isOpen = false;
        },
      };
      seen.sessions.push(session);
      return session;
    },
  };
  const link = {
    send: (event) => seen.events.push(event),
    report: (id, status) => Object.assign(seen.statuses, { [id]: status }),
    remember: (id, memory) => Object.assign(seen.memories, { [id]: memory }),
    recall: (id) => ({ ...seen.memories[id] }),
  };
  const bridge = new Bridge({ drivers: new Map([['test', async () => ({ driver })]]), dialer: {}, link });
  onTestFinished(() => bridge.close());
  const invoke = (deviceId, action, parameters = null, signal = new AbortController().signal) =>
    bridge.invoke({ deviceId, action, parameters }, signal);
  return { bridge, invoke, ...seen };
}

function device(deviceId, { host = 'works', port = 1, power = 20, driver = 'test' } = {}) {
  return { deviceId, driver, address: { host, port }, settings: { power } };
}

test('a device that stalls, refuses or has no driver says so, and holds up no other', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const { bridge, invoke, statuses } = setUp();
  bridge.assign([
    device('stalled', { host: 'stalls' }),
    device('refusing', { power: 99 }),
    device('unknown', { driver: 'constructor' }),
    device('good'),
  ]);
  expect(await invoke('good', 'set', { pin: 1 })).toEqual({ success: true, result: { pin: 1 }, error: null });
  expect((await invoke('refusing', 'set')).error).toBe('The device is offline. It has no such power.');

  await vi.advanceTimersByTimeAsync(30_000);
  expect(statuses).toEqual({
    good: { online: true, message: null, facts: { model: 'R1' } },
    stalled: { online: false, message: 'It was not ready within 30 s.' },
    refusing: { online: false, message: 'It has no such power.' },
    unknown: { online: false, message: expect.stringContaining('no driver "constructor"') },
  });
});

test("a lost device is connected again with its latest settings and the driver's notes, and its events stay distinct", async () => {
  const { bridge, invoke, sessions, statuses, events, memories } = setUp({ door: { reading: true } });
  bridge.assign([device('door')]);
  await invoke('door', 'set', { light: 'green' });
  bridge.assign([device('door', { power: 25 })]);
  expect((await bridge.verdictOnSettings('door')).success).toBe(true);
  sessions[0].emit('tagread', { epc: '01' });

  sessions[0].drop(new Error('It went silent.'));
  await sessions[0].lost;
  await new Promise(setImmediate);
  expect(statuses.door).toEqual({ online: false, message: 'It went silent.' });
  expect(await bridge.verdictOnSettings('door')).toBeNull();

  await expect.poll(() => statuses.door.online).toBe(true);
  sessions[1].emit('tagread', { epc: '01' });
  expect(sessions[1]).toMatchObject({ settings: { power: 25 }, overlaps: false });
  expect([sessions[1].memory, memories.door]).toEqual(Array(2).fill({ reading: true, light: 'green' }));
  expect(new Set(events.map(({ id }) => id)).size).toBe(2);
});

test('settings that a device refuses leave it online, with the reason until it gets better ones', async () => {
  const { bridge, invoke, statuses, sessions } = setUp();
  bridge.assign([device('door')]);
  await invoke('door', 'set');
  bridge.assign([device('door', { power: 99 })]);
  expect(await bridge.verdictOnSettings('door')).toMatchObject({
    success: false,
    error: 'It has no such power.',
  });
  expect(statuses.door).toMatchObject({ online: true, message: expect.stringContaining('no such power') });

  bridge.assign([device('door')]);
  await bridge.verdictOnSettings('door');
  expect([statuses.door.message, sessions.length]).toEqual([null, 1]);
});

test('a new address is dialled only once the old connection is closed, and a removed device is let go', async () => {
  const { bridge, invoke, sessions } = setUp();
  bridge.assign([device('door')]);
  await invoke('door', 'set');
  bridge.assign([device('door', { host: 'renamed' })]);
  await invoke('door', 'set');
  expect(sessions.map(({ isOpen, overlaps }) => [isOpen, overlaps])).toEqual([
    [false, false],
    [true, false],
  ]);

  await bridge.close();
  expect(sessions[1].isOpen).toBe(false);
  expect((await invoke('door', 'set')).error).toBe('The bridge does not drive this device.');
});

test('an action that fails gives its reason, one that hangs times out, and not too many may wait', async () => {
  const { bridge, invoke } = setUp();
  bridge.assign([device('door')]);
  expect(await invoke('door', 'fail')).toEqual({
    success: false,
    result: null,
    error: 'There is no such pin.',
  });

  const limits = Array.from({ length: 1_000 }, () => new AbortController());
  const hanging = limits.map(({ signal }) => invoke('door', 'hang', null, signal));
  expect((await invoke('door', 'set')).error).toBe('The device has 1000 actions waiting already.');
  for (const limit of limits) limit.abort();
  expect((await Promise.all(hanging))[0]).toEqual({ success: false, result: {}, error: 'Request timed out' });
  expect((await invoke('door', 'set')).success).toBe(true);
});
