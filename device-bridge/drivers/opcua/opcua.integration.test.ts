import { afterAll, describe, expect, test } from 'vitest';
import { withOwnIdentity } from '@/domain/floor/devices/own-identity';
import { startBuiltInBridge } from '@/testing/bridges';
import { gives, graph } from '@/testing/graph';
import { startLossyRelay } from '@/testing/lossy-relay';
import { startOpcuaServer } from '@/testing/opcua-server';
import { adopt, drive, OVEN_VALUES, watchOn } from '@/testing/plant';
import { startStack } from '@/testing/stack';
import { opcuaServer } from './definition/opcua-server';

const [plc, stack] = await Promise.all([startOpcuaServer(), startStack({ worker: false })]);
const OPEN = { securityMode: 'None' };
const id = (name) => `ns=1;s=${name}`;
const connect = (settings = OPEN, options = {}) => drive(opcuaServer, plc.port, settings, options);
const valuesOf = (device, processId) => device.eventsOf(processId).map(({ value }) => value);
const isMonitoring = (...names) => expect.poll(() => Object.keys(plc.monitored()).sort()).toEqual(names);

describe('security', () => {
  test('each side must trust the other, and only the address of the device is dialled', async () => {
    await using device = await connect({});
    await device.says(new RegExp(`not trusted yet.*${plc.fingerprint.replaceAll(':', '')}`));
    device.change({ settings: { serverFingerprint: 'AB'.repeat(32) } });
    await device.says(/is not the trusted one/);
    device.change({ settings: { serverFingerprint: plc.fingerprint } });
    await device.says(/does not trust this client's certificate/);
    await plc.trust(device.settings.clientCertificate);
    device.change({ settings: { username: 'unused' } });
    await device.becomes({
      online: true,
      facts: { securityMode: 'SignAndEncrypt', securityPolicy: 'Aes256_Sha256_RsaPss' },
    });
    expect(new Set(device.dialled.map(({ port }) => port))).toEqual(new Set([plc.port]));
  });

  test('signs in with a password, or with a certificate whose key has lost its line breaks', async () => {
    const trusted = {
      serverFingerprint: plc.fingerprint,
      securityMode: 'Sign',
      securityPolicy: 'Basic256Sha256',
    };
    await using device = await connect({
      ...trusted,
      signIn: 'password',
      username: 'operator',
      password: 'wrong',
    });
    await plc.trust(device.settings.clientCertificate);
    await device.says(/refused the sign-in/);
    device.change({ settings: { password: 'sécret' } });
    await device.becomes({ online: true, facts: { securityMode: 'Sign', securityPolicy: 'Basic256Sha256' } });

    const user = await withOwnIdentity({ id: 'user', definition: opcuaServer.name }, {});
    const userKey = user.clientKey.replaceAll('\n', '');
    await using other = await connect({
      ...trusted,
      signIn: 'certificate',
      userCertificate: user.clientCertificate,
      userKey,
    });
    await other.becomes({ online: true });
  });

  test('a policy that is not offered, and an address that the guard refuses, are named', async () => {
    await using old = await connect({ securityPolicy: 'Basic128Rsa15' });
    await old.says(/does not offer the security that is set. It offers: None, .*Basic256Sha256/);
    await using guarded = await connect(OPEN, { allowed: '' });
    await guarded.says(/MILLRACE_ALLOW_HOSTS/);
  });
});

test('a write that loses its answer, or is taken in part, may have acted, and is not sent again', async () => {
  const port = await startLossyRelay(plc.port, /crate/);
  await using device = await drive(opcuaServer, port, OPEN);
  const write = (value, ...names) =>
    device.ask('write', { values: names.map((name) => ({ nodeId: id(name), value })) });
  await expect(write('crate', 'Recipe')).rejects.toMatchObject({ mayHaveActed: true });
  expect(plc.get('Recipe')).toBe('crate');
  plc.set('Recipe', 'reset');
  await device.becomes({ online: true });
  await expect(write('x', 'Model')).rejects.toMatchObject({ mayHaveActed: false });
  expect(plc.get('Recipe')).toBe('reset');
  await expect(write('x', 'Recipe', 'Model')).rejects.toMatchObject({ mayHaveActed: true });
});

test("values are written and read in their nodes' own types, and one that does not fit stops them all", async () => {
  await using device = await connect();
  const write = (values) =>
    device.ask('write', {
      values: Object.entries(values).map(([name, value]) => ({ nodeId: id(name), value })),
    });
  await write(OVEN_VALUES);
  expect(plc.get('Total')).toEqual([0xffffffff, 0xffffffff]);
  const { results } = await device.ask('read', {
    nodeIds: [
      ...Object.keys(OVEN_VALUES).map(id),
      'nsu=urn:oven;s=Model',
      id('Gone'),
      'nsu=urn:none;i=1',
      'i=2260',
    ],
  });
  expect(results.slice(0, -3).map(({ value }) => value)).toEqual([...Object.values(OVEN_VALUES), 'Oven 9']);
  expect(results.slice(-3)).toMatchObject([
    { statusCode: 'BadNodeIdUnknown' },
    { statusCode: 'BadNodeIdUnknown' },
    { dataType: 'ExtensionObject', value: { productName: expect.any(String) } },
  ]);

  await expect(write({ Running: false, Setpoint: 40_000 })).rejects.toThrow(
    'The Int16 node "ns=1;s=Setpoint" takes a whole number from -32768 to 32767, not',
  );
  await expect(write({ Running: false, Gone: 1 })).rejects.toThrow('The server has no node "ns=1;s=Gone".');
  expect(plc.get('Running')).toBe(true);
  await expect(write({ Serial: 2 ** 60 })).rejects.toThrow('takes a whole number from');
  await expect(write({ Running: false, Model: 'x' })).rejects.toThrow(
    /Only 1 of 2 values were written.*"ns=1;s=Model" cannot be written/,
  );
});

test('monitors come and go without disturbing the others, and are back after a restart', async () => {
  const counter = watchOn([id('Count')]);
  await using device = await connect(OPEN, { watches: { counter } });
  await isMonitoring('Count');
  const { Count: itemId } = plc.monitored();

  plc.set('Temperature', 20);
  const oven = watchOn([id('Temperature'), id('Late')], { includeInitial: true, deadband: 2 });
  device.change({ watches: { counter, oven } });
  await device.becomes({
    online: true,
    facts: { triggerFaults: { oven: 'The server has no node "ns=1;s=Late".' } },
  });
  await expect.poll(() => valuesOf(device, 'oven')).toEqual([20]);
  for (const degrees of [21, 25]) plc.set('Temperature', degrees);
  await expect.poll(() => valuesOf(device, 'oven')).toEqual([20, 25]);
  device.change({ watches: { counter, recipe: watchOn([id('Recipe')]) } });
  await isMonitoring('Count', 'Recipe');
  await device.becomes({ message: null });
  expect(plc.monitored().Count).toBe(itemId);
  // The server merges changes that are made at one instant.
  for (const count of [1, 2, 3]) {
    plc.set('Count', count);
    await expect.poll(() => valuesOf(device, 'counter')).toContain(count);
  }
  plc.set('Recipe', 'Rye');
  await expect
    .poll(() => [...valuesOf(device, 'counter'), ...valuesOf(device, 'recipe')])
    .toEqual([1, 2, 3, 'Rye']);

  await plc.stop();
  await device.becomes({ online: false });
  plc.set('Count', 7);
  await plc.start();
  await expect.poll(() => valuesOf(device, 'counter')).toEqual([1, 2, 3, 7]);
  await isMonitoring('Count', 'Recipe');
  plc.set('Recipe', 'Spelt');
  await expect.poll(() => valuesOf(device, 'recipe')).toEqual(['Rye', 'Spelt']);
});

test('after a crash, a value that has changed meanwhile is news, and no other', async () => {
  const watches = { oven: watchOn([id('Count'), id('Recipe')]) };
  await using first = await connect(OPEN, { watches });
  await expect.poll(() => Object.keys(first.memory.lastSeen?.oven ?? {})).toHaveLength(2);
  // As it is stored, with no orderly stop.
  const { memory } = first;
  await first[Symbol.asyncDispose]();
  plc.set('Recipe', 'Barley');
  await using second = await connect(OPEN, { watches, memory });
  await expect.poll(() => valuesOf(second, 'oven')).toEqual(['Barley']);
});

describe('from a published process', () => {
  const bridge = startBuiltInBridge(stack.env);
  afterAll(() => bridge.stop());
  const fast = { samplingIntervalMs: 0, publishingIntervalMs: 50 };

  test('a change starts a run that reads and writes, which is held while the process is paused', async () => {
    const {
      org,
      api,
      name: device,
      id: deviceId,
      health,
      change,
    } = await adopt(stack, opcuaServer, plc.port, OPEN);
    const nodes = {
      hot: ['trigger.opcua', { device, nodeIds: [id('Temperature')], when: 'payload.value > 200', ...fast }],
      count: ['opcua.read', { device, nodeIds: [id('Count')] }],
      cool: [
        'opcua.write',
        { device, values: [{ nodeId: id('Setpoint'), value: '{{ $trigger.payload.value - value }}' }] },
      ],
    };
    const process = await org.push(graph(nodes, ['hot > count > cool'], { mode: 'express' }));
    const other = await org.push(
      graph({ on: ['trigger.opcua', { device, nodeIds: [id('Running')], ...fast }], done: gives({}) }, [
        'on > done',
      ]),
    );
    await isMonitoring('Running', 'Temperature');
    plc.set('Count', 30);
    for (const degrees of [100, 230]) plc.set('Temperature', degrees);
    await expect.poll(() => plc.get('Setpoint')).toBe(200);
    expect(await api.inputs(process)).toMatchObject([
      {
        type: 'opcua_trigger',
        connectionId: deviceId,
        functionId: process.id,
        payload: {
          value: 230,
          nodeId: id('Temperature'),
          namespaceIndex: 1,
          identifier: 's=Temperature',
          statusCode: 'Good',
        },
      },
    ]);
    expect(await api.inputs(other)).toEqual([]);
    expect(await health(process)).toMatchObject({ status: 'ACTIVE', lastEventAt: expect.any(String) });

    await change('pauseProcess', process);
    let degrees = 230;
    // The bridge hears of the pause a moment later.
    const heldAfterChange = () => {
      plc.set('Temperature', ++degrees);
      return org.graphql('{ runs(status: QUEUED) { nodes { held } } }');
    };
    await expect.poll(async () => (await heldAfterChange()).runs.nodes).toContainEqual({ held: true });
    await change('resumeProcess', process);
    await change('deleteProcess', other);
    await isMonitoring('Temperature');
  });

  test("nodes are picked from a tree, and an unknown one is refused, or shown on the trigger's health", async () => {
    const { org, name: device, health } = await adopt(stack, opcuaServer, plc.port, OPEN);
    const query =
      'query ($given: JSON) { choices(source: "opcua.nodes", given: $given) { nodes { value label detail isFolder hasChildren } } }';
    const below = async (parent) => (await org.graphql(query, { given: { device, parent } })).choices.nodes;
    expect(await below()).toContainEqual({
      value: id('Oven'),
      label: 'Oven',
      detail: null,
      isFolder: true,
      hasChildren: true,
    });
    expect(await below(id('Oven'))).toContainEqual({
      value: id('Serial'),
      label: 'Serial',
      detail: 'Int64',
      isFolder: false,
      hasChildren: false,
    });

    const on = (nodeId) =>
      graph({ on: ['trigger.opcua', { device, nodeIds: [nodeId] }], done: gives({}) }, ['on > done']);
    await expect(org.push(on(id('Typo')))).rejects.toThrow(/The server has no node .*ns=1;s=Typo/);
    const process = await org.push(on(id('Oven')));
    await expect
      .poll(() => health(process))
      .toMatchObject({
        status: 'FAILING',
        lastError: { message: expect.stringContaining('"ns=1;s=Oven" is not a variable') },
      });
  });
});
