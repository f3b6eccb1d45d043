import { sql } from 'drizzle-orm';
import { afterAll, describe, expect, test } from 'vitest';
import { system } from '@/db/system';
import { openBridgeContext } from '@/runtime/bridge/context';
import { startBuiltInBridge } from '@/testing/bridges';
import { CREATE_DEFINITION, createDevice, createSite, SCALE } from '@/testing/devices';
import { graph, single } from '@/testing/graph';
import { startStack } from '@/testing/stack';
import { receiveEvents } from '../intake/receive';
import { settingsInTheClear } from './assignments';
import { recordDeviceStatus } from './status';

// No bridge is running, so every event here is one that the test has sent.
const stack = await startStack({ worker: false });
const platform = openBridgeContext(stack.platform);
afterAll(() => platform[Symbol.asyncDispose]());
const [org, stranger] = [await stack.newOrganization(), await stack.newOrganization()];
const { organizationId } = org;
await org.graphql(CREATE_DEFINITION, { definition: SCALE });

const START = Date.parse('2026-03-01T08:00:00Z');
const newScale = (input) => createDevice(org, { definition: 'scale', ...input });
const query = (text) => system(platform.db, (queries) => queries.execute(sql.raw(text)));

function weighed({ id: deviceId }, payload = {}, second = 0, more = {}) {
  const at = START + second * 1_000;
  return {
    organizationId,
    deviceId,
    id: crypto.randomUUID(),
    event: 'weighed',
    payload: { kilograms: 1, ...payload },
    at,
    ...more,
  };
}

const listening = (config) => graph({ start: ['trigger.device', { event: 'weighed', ...config }] }, []);

/** Waits for the notification, which is far sooner than the routes would be read again by age. */
async function routed(holds) {
  await expect
    .poll(async () => holds([...(await platform.deviceRoutes.of(platform, organizationId)).values()]), {
      timeout: 4_000,
    })
    .toBe(true);
}

async function publish(file) {
  const process = await org.push(file);
  const [{ id }] = await query(`select published_version_id as id from processes where id = '${process.id}'`);
  await routed((devices) =>
    devices.some(({ events }) => events.get('weighed')?.listeners.some(({ version }) => version.id === id)),
  );
  return process;
}

async function inputsOf({ id }) {
  const { runs } = await org.graphql('query ($id: ID) { runs(processId: $id) { nodes { input } } }', { id });
  return runs.nodes.map(({ input }) => input).sort((a, b) => a.kilograms - b.kilograms);
}

const weightsOf = async (process) => (await inputsOf(process)).map(({ kilograms }) => kilograms);

async function lettersOf(client, deviceId) {
  const text =
    'query ($deviceId: ID) { deadLetters(deviceId: $deviceId, first: 1000) { nodes { reason body } } }';
  return (await client.graphql(text, { deviceId })).deadLetters.nodes;
}

async function healthOf({ id }) {
  await platform.deviceActivity.flush();
  const { process } = await org.graphql(
    'query ($id: ID!) { process(id: $id) { trigger { status lastError { message } } } }',
    { id },
  );
  return [process.trigger.status, process.trigger.lastError?.message];
}

describe('events', () => {
  test('one that is delivered twice makes one run, which knows its device whatever the payload claims', async () => {
    const [scale, other] = [await newScale(), await newScale()];
    const process = await publish(listening({ device: scale.name }));
    const event = weighed(scale, { deviceId: other.id });
    await Promise.all([
      receiveEvents(platform, [event, event, weighed(other)]),
      receiveEvents(platform, [event]),
    ]);
    expect(await inputsOf(process)).toEqual([
      { kilograms: 1, deviceId: scale.id, deviceName: scale.name, payloadDeviceId: other.id },
    ]);
  });

  test('those that are delivered again are counted once', async () => {
    const scale = await newScale();
    const series = crypto.randomUUID();
    const events = ['order.7', 'order.2', `${series}.9`, `${series}.10`].map((id) =>
      weighed(scale, {}, 0, { id }),
    );
    await receiveEvents(platform, events.slice(0, 3));
    await receiveEvents(platform, events);
    await platform.deviceActivity.flush();
    await platform.deviceTraffic.flush();
    const counts =
      await query(`select sum(events)::int as count from device_traffic where device_id = '${scale.id}'
      union all select count::int from device_event_counts where device_id = '${scale.id}'`);
    expect(counts.map(({ count }) => count)).toEqual([4, 4]);
  });

  test('a heavy rule starts the runs that it should, in the order of the events', async () => {
    const scale = await newScale();
    const letters = 'split(padLeft("", 1000, "a"), "")';
    const when = `count(${letters}, count(${letters}, true) > 0) > 0 && kilograms != 2`;
    const process = await publish(listening({ device: scale.id, when }));
    await using bridge = openBridgeContext(stack.platform);
    await receiveEvents(
      bridge,
      [4, 2, 1, 3].map((kilograms) => weighed(scale, { kilograms })),
    );
    const { runs } = await org.graphql(
      'query ($id: ID) { runs(processId: $id) { nodes { input } } }',
      process,
    );
    expect(runs.nodes.map(({ input }) => input.kilograms).reverse()).toEqual([4, 1, 3]);
  });

  test('a new version, and a pause, hold for the next event', async () => {
    const scale = await newScale();
    const file = listening({ device: scale.id, when: 'kilograms > 5' });
    const process = await publish(file);
    await receiveEvents(platform, [weighed(scale, { kilograms: 2 }), weighed(scale, { kilograms: 6 })]);
    await publish({ ...listening({ device: scale.id, when: 'kilograms < 5' }), name: file.name });
    await org.graphql('mutation ($id: ID!) { pauseProcess(id: $id) { id } }', process);
    await routed(
      (devices) =>
        devices.find(({ id }) => id === scale.id).events.get('weighed').listeners[0].version.paused,
    );
    await receiveEvents(platform, [weighed(scale, { kilograms: 3 }), weighed(scale, { kilograms: 7 })]);
    expect(await weightsOf(process)).toEqual([3, 6]);
    expect(await org.countRuns({ processId: process.id, status: 'QUEUED' })).toBe(1);
  });

  test("a repeat window goes by each key and the events' own times, across workers and redeliveries", async () => {
    const scale = await newScale();
    const process = await publish(
      listening({ device: scale.name, repeatWindowSeconds: 10, repeatKey: 'box' }),
    );
    await using second = openBridgeContext(stack.platform);
    const at = (time, box) => weighed(scale, { kilograms: time, box }, time);
    const backlog = [at(0, 'a'), at(1, 'a'), at(2, 'b'), at(9, 'a'), at(10, 'a'), at(11, 'b'), at(25, 'a')];

    await receiveEvents(platform, backlog);
    await receiveEvents(second, [at(26, 'a'), ...backlog]);
    expect(await weightsOf(process)).toEqual([0, 2, 10, 25]);

    await Promise.all([receiveEvents(platform, [at(40, 'c')]), receiveEvents(second, [at(41, 'c')])]);
    expect(await weightsOf(process)).toHaveLength(5);
  });

  test('the event that opened a window gets its run on redelivery, if that was never committed', async () => {
    const scale = await newScale();
    const process = await publish(listening({ device: scale.name, repeatWindowSeconds: 10 }));
    const events = [weighed(scale, { kilograms: 1 }), weighed(scale, { kilograms: 2 })];
    await receiveEvents(platform, events);
    await query(`delete from runs where process_id = '${process.id}'`);
    // An event with no time of its own gets that of each delivery.
    await receiveEvents(
      platform,
      events.map((event) => ({ ...event, at: event.at + 500 })),
    );
    expect(await weightsOf(process)).toEqual([1]);
  });

  test('each device has its own repeat window, unless it is shared', async () => {
    const scales = [await newScale(), await newScale()];
    const common = { when: 'kilograms == 77', repeatWindowSeconds: 10 };
    const [apart, shared] = [
      await publish(listening(common)),
      await publish(listening({ ...common, repeatAcrossDevices: true })),
    ];
    await receiveEvents(
      platform,
      scales.map((scale) => weighed(scale, { kilograms: 77 })),
    );
    expect([await weightsOf(apart), await weightsOf(shared)]).toEqual([[77, 77], [77]]);
  });

  test('what cannot be taken in is a dead letter with the reason, and the rest of its batch goes on', async () => {
    const scale = await newScale();
    const process = await publish(listening({ device: scale.name }));
    await receiveEvents(platform, [
      weighed(scale, { kilograms: 'heavy\0' }),
      weighed(scale, {}, 0, { event: 'weighd\0' }),
      weighed(scale, {}, 0, { payload: [] }),
      weighed(scale, {}, 0, { siteId: (await createSite(org)).id }),
      weighed(scale, { kilograms: 2 }, 0, { organizationId: stranger.organizationId }),
      weighed(scale, { kilograms: 3 }, 0, { at: 'no time' }),
    ]);
    expect(await weightsOf(process)).toEqual([3]);
    expect((await lettersOf(org, scale.id)).map(({ reason }) => reason)).toEqual([
      'It came from a site that this device is not at.',
      'The payload must be an object, not a list of 0.',
      'The definition "scale" has no event called "weighd\\u0000"; did you mean "weighed"?',
      'The payload does not fit its schema: kilograms must be a number, not "heavy\\u0000".',
    ]);
    expect(await lettersOf(stranger)).toEqual([
      { reason: `There is no device with the id "${scale.id}".`, body: '{"kilograms":2}' },
    ]);
  });

  test('a flood is counted in full, and only its end is kept', async () => {
    const scale = await newScale();
    for (let round = 0; round < 4; round += 1) {
      const good = Array.from({ length: 1_000 }, (_, n) =>
        weighed(scale, { kilograms: -1, n }, round + n / 1_000),
      );
      await receiveEvents(platform, [
        ...good,
        ...good.slice(0, 60).map((event) => ({ ...event, payload: { round } })),
      ]);
      await platform.deviceActivity.flush();
    }
    const subscription =
      'subscription ($id: ID!) { deviceActivity(deviceId: $id) { events { payload } counts { event count } } }';
    const updates = org.subscribe(subscription, scale);
    const { events, counts } = (await updates.next()).value.data.deviceActivity;
    expect([events.length, events.at(-1).payload.n, counts]).toEqual([
      50,
      999,
      [{ event: 'weighed', count: 4_000 }],
    ]);
    const letters = await lettersOf(org, scale.id);
    expect([letters.length, letters[0].body]).toEqual([100, '{"round":3}']);

    await receiveEvents(platform, [weighed(scale, { kilograms: -2 })]);
    expect((await updates.next()).value.data.deviceActivity.events).toEqual([{ payload: { kilograms: -2 } }]);
    await updates.return();
  });

  test("a failing rule holds up no other trigger, and a trigger's health says what is wrong", async () => {
    const scale = await newScale();
    const file = listening({ device: scale.name, when: 'kilograms' });
    const [faulty, sound] = [await publish(file), await publish(listening({ device: scale.name }))];
    expect(await healthOf(sound)).toEqual(['FAILING', `"${scale.name}" is offline.`]);

    await recordDeviceStatus(platform, { organizationId, deviceId: scale.id, online: true });
    await receiveEvents(platform, [weighed(scale)]);
    expect([await weightsOf(sound), await healthOf(sound)]).toEqual([[1], ['ACTIVE', undefined]]);
    expect(await healthOf(faulty)).toEqual([
      'FAILING',
      expect.stringContaining('A rule must give true or false'),
    ]);
    expect(await lettersOf(org, scale.id)).toEqual([
      { reason: expect.stringContaining(`could not start "${file.name}"`), body: '{"kilograms":1}' },
    ]);

    await publish({ ...listening({ device: scale.name }), name: file.name });
    expect(await healthOf(faulty)).toEqual(['ACTIVE', undefined]);
    expect(await healthOf(await org.push(listening({ device: 'Nowhere' })))).toEqual([
      'FAILING',
      expect.stringContaining('There is no device called "Nowhere"'),
    ]);
  });
});

describe('managing', () => {
  const SET =
    'mutation ($id: ID!, $settings: JSON!) { updateDeviceSettings(deviceId: $id, settings: $settings) { success applied } }';
  const read = async ({ id }) =>
    (
      await org.graphql(
        'query ($id: ID!) { device(id: $id) { settings passwordKeys statusChanges { online message } } }',
        { id },
      )
    ).device;

  test('a password is stored encrypted, outlives other changes, and goes only to the device', async () => {
    const scale = await newScale({ settings: { pin: 'open sesame' } });
    const { updateDeviceSettings } = await org.graphql(SET, { id: scale.id, settings: { beep: true } });
    expect(updateDeviceSettings).toEqual({ success: true, applied: false });
    expect(await read(scale)).toMatchObject({
      settings: { beep: true, settleMs: 500 },
      passwordKeys: ['pin'],
    });
    expect(
      JSON.stringify([
        scale,
        await query('select * from devices'),
        await query('select * from audit_events'),
      ]),
    ).not.toContain('sesame');
    expect(await settingsInTheClear(platform, { organizationId, deviceId: scale.id })).toMatchObject({
      pin: 'open sesame',
      beep: true,
    });
    await expect(org.graphql(SET, { id: scale.id, settings: { gain: 2 } })).rejects.toMatchObject({
      code: 'BAD_INPUT',
      field: 'settings.gain',
    });
  });

  test('changes of different settings at the same moment all stand', async () => {
    const scale = await newScale();
    const changes = [{ beep: true }, { gain: 0.1 }, { range: 'b' }];
    await Promise.all(changes.map((settings) => org.graphql(SET, { id: scale.id, settings })));
    expect((await read(scale)).settings).toMatchObject(Object.assign({}, ...changes));
  });

  test.for([
    ['The address must be a host', { definition: 'llrp-reader' }],
    [
      'A simulated device has no address.',
      { definition: 'llrp-reader', simulated: true, address: '127.0.0.1' },
    ],
    ['connects to the broker by itself', { definition: 'scale', address: '127.0.0.1' }],
    ['did you mean "llrp-reader"?', { definition: 'llrp_reader' }],
    ['The name must be one line of text.', { definition: 'scale', name: 'a\0' }],
  ])('adopting is refused with: %s', async ([message, input]) => {
    await expect(createDevice(org, input)).rejects.toThrow(message);
  });

  test('what is in use cannot be renamed or deleted, and the refusal says by what', async () => {
    const site = await createSite(org);
    const reader = await createDevice(org, {
      definition: 'llrp-reader',
      address: '127.0.0.1',
      siteId: site.id,
    });
    expect(reader.address).toBe('127.0.0.1:5084');
    const file = single('device.action', { device: reader.name, action: 'stopreading' });
    await org.push(file);
    await newScale();
    await expect(
      org.graphql('mutation ($id: ID!) { updateDevice(id: $id, input: { name: "New" }) { id } }', reader),
    ).rejects.toThrow(file.name);
    await expect(org.graphql('mutation ($id: ID!) { deleteSite(id: $id) { id } }', site)).rejects.toThrow(
      reader.name,
    );
    await expect(org.graphql('mutation { deleteDeviceDefinition(name: "scale") { name } }')).rejects.toThrow(
      'while it is used by',
    );
    await expect(
      createDevice(stranger, { definition: 'llrp-reader', simulated: true, siteId: site.id }),
    ).rejects.toThrow('no site');
  });

  test('an edited definition holds for its devices', async () => {
    await org.graphql(CREATE_DEFINITION, { definition: { ...SCALE, name: 'old' } });
    const device = await createDevice(org, {
      definition: 'old',
      settings: { pin: 'open sesame', notes: 'Dusty' },
    });
    const edit = (...elements) =>
      org.send(
        'mutation ($definition: JSON!) { updateDeviceDefinition(name: "old", definition: $definition) { name } }',
        { definition: { name: 'old', settingsSchema: { tabs: [{ label: 'All', elements }] } } },
      );
    const before = await read(device);
    const { errors } = await edit({ type: 'text', key: 'pin', label: 'PIN' });
    expect(errors[0].message).toContain('would lose its setting "PIN"');
    expect(await read(device)).toEqual(before);
    await edit({ type: 'password', key: 'notes', label: 'Notes' });
    expect(await read(device)).toEqual({ settings: {}, passwordKeys: ['notes'], statusChanges: [] });
    await routed((devices) => devices.find(({ id }) => id === device.id)?.events.size === 0);
  });

  test('the history of a status has each change once, and only the latest', async () => {
    const scale = await newScale();
    for (let change = 0; change < 44; change += 1)
      await recordDeviceStatus(platform, {
        organizationId,
        deviceId: scale.id,
        online: false,
        message: `Fault ${change >> 1}`,
      });
    const { statusChanges } = await read(scale);
    expect([statusChanges.length, statusChanges[0].message, statusChanges[19].message]).toEqual([
      20,
      'Fault 21',
      'Fault 2',
    ]);
  });
});

describe('in the editor', () => {
  test("a trigger without a sample is tried with one made from its event's schema", async () => {
    const scale = await newScale();
    const { testProcess } = await org.graphql(
      'mutation ($file: JSON) { testProcess(file: $file) { output } }',
      {
        file: listening({ device: scale.name }),
      },
    );
    expect(testProcess.output).toEqual({ kilograms: 1, deviceId: scale.id, deviceName: scale.name });
  });

  test('the pickers offer what the chosen device has', async () => {
    const offered = async (source, given) => {
      const text =
        'query ($source: String!, $given: JSON) { choices(source: $source, given: $given) { nodes { value } } }';
      return (await org.graphql(text, { source, given })).choices.nodes.map(({ value }) => value);
    };
    const scale = await newScale();
    await routed((devices) => devices.some(({ id }) => id === scale.id));
    expect(await offered('devices', { definition: 'scale' })).toContain(scale.name);
    expect(await offered('device.events', { device: scale.name })).toEqual(['weighed']);
    expect(await offered('device.actions', {})).toEqual(expect.arrayContaining(['setgpio', 'tare']));
    expect(await offered('device.parameters', { action: 'setgpio' })).toEqual(['pin', 'state']);
  });
});

// Last, as a bridge would report on the devices above.
test('nodes act on a simulated reader, and say why when they cannot', async () => {
  await using _bridge = startBuiltInBridge(stack.env);
  const own = await stack.newOrganization();
  const { id, name } = (await own.graphql('mutation { addSimulatedReader { id name } }')).addSimulatedReader;
  const reader = async () =>
    (await own.graphql('query ($id: ID!) { device(id: $id) { online settings } }', { id })).device;
  const run = (type, config, input) => own.runOn('express', single(type, { device: name, ...config }), input);
  await expect.poll(async () => (await reader()).online).toBe(true);

  const changes = { settings: { transmitPower: '{{ power }}' }, settingsFrom: '{{ recipe }}' };
  const changed = await run('device.settings', changes, {
    power: 20,
    recipe: { transmitPower: 30, session: 'S2' },
  });
  expect(changed.output).toMatchObject({ success: true, applied: true, deviceId: id });
  const refused = await run('device.settings', { settings: { antennaSequence: '99' } });
  expect(refused.error).toMatchObject({
    code: 'DEVICE_FAILED',
    message: expect.stringContaining('earlier settings stay'),
  });
  expect((await reader()).settings).toMatchObject({
    transmitPower: 20,
    session: 'S2',
    antennaSequence: '',
    tagPopulation: 32,
  });

  const set = (parameters, more) => run('device.action', { action: 'setgpio', parameters, ...more });
  expect((await set({ pin: 1, state: true })).output).toEqual({
    success: true,
    deviceId: id,
    payload: { pin: 1, state: true },
    error: null,
  });
  expect((await set({ pin: 99, state: true })).error.code).toBe('DEVICE_FAILED');
  expect((await set({ pin: 99, state: true }, { failOnError: false })).output).toMatchObject({
    success: false,
    error: expect.stringContaining('99'),
  });
  expect((await set({ pin: 1 })).error.message).toBe(
    'The parameters do not fit "setgpio": state is required.',
  );
  expect((await set({}, { device: (await newScale()).id })).error.message).toContain(
    'There is no device called',
  );
});
