import { sql } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { system } from '@/db/system';
import { startBuiltInBridge } from '@/testing/bridges';
import { graph } from '@/testing/graph';
import { startLossyRelay } from '@/testing/lossy-relay';
import { startMosquitto } from '@/testing/mosquitto';
import { adopt, drive } from '@/testing/plant';
import { startStack } from '@/testing/stack';
import { mqttBroker } from './definition/mqtt-broker';

const [broker, stack] = await Promise.all([startMosquitto(), startStack({ worker: false })]);
const on = (topics, more = {}) => ({ topics, qos: 1, includeRetained: false, ...more });
const payloadsOf = (device, processId) => device.eventsOf(processId).map(({ payload }) => payload);
const subscribes = (device, ...filters) => expect.poll(() => device.memory.filters).toEqual(filters);

test('connects by TLS with a certificate and a password, and says what is wrong with either', async () => {
  const { server, client, tlsPort } = broker;
  const own = { useTls: true, tlsClientCertificate: client.certificate, tlsClientKey: client.key };
  await using device = await drive(
    mqttBroker,
    tlsPort,
    { ...own, username: 'plant', password: 'wrong' },
    { host: 'localhost', allowed: 'localhost' },
  );
  await device.says(/Could not set up TLS with the broker: self-signed/);
  device.change({ settings: { tlsCaCertificate: server.certificate } });
  await device.says('The broker refused the user name or password.');
  device.change({ settings: { password: 'sécret' } });
  await device.becomes({ online: true, facts: { tls: true } });
  expect(await device.ask('publish', { topic: 'plant/a', payload: 'é' })).toEqual({
    topic: 'plant/a',
    bytes: 2,
  });
  await expect(device.ask('publish', { topic: 'office/a' })).rejects.toThrow(
    'The broker refused the message: Not authorized.',
  );
  await expect(device.ask('publish', { topic: 'plant/#' })).rejects.toThrow('cannot hold the wildcards');

  await using misnamed = await drive(mqttBroker, tlsPort, { ...own, tlsCaCertificate: server.certificate });
  await misnamed.says(/does not match certificate's altnames/);
  await using guarded = await drive(mqttBroker, broker.port, {}, { allowed: '' });
  await guarded.says(/MILLRACE_ALLOW_HOSTS/);
});

test.for(['5', '3.1.1'])(
  'each watch gets each message once, and retained ones only if it asks (%s)',
  async (protocol) => {
    const root = `v${protocol}`;
    await broker.publish(`${root}/1/state`, 'old', { retain: true });
    const all = on([`${root}/#`, `${root}/1/state`]);
    await using device = await drive(mqttBroker, broker.port, { protocol }, { watches: { all } });
    await subscribes(device, ...all.topics);
    // A round trip, so that the retained copies for these filters have come.
    await device.ask('publish', { topic: 'elsewhere' });
    device.change({ watches: { all, states: on([`${root}/+/state`], { includeRetained: true, qos: 2 }) } });
    await expect.poll(() => device.eventsOf('states')).toMatchObject([{ payload: 'old', retained: true }]);

    await broker.publish(`${root}/1/state`, 'new', { qos: 2 });
    await broker.publish(`${root}/large`, 'x'.repeat(300_000));
    await broker.publish(`${root}/raw`, Buffer.of(0xff, 0));
    await expect.poll(() => payloadsOf(device, 'all')).toEqual(['new', '/wA=']);
    expect(payloadsOf(device, 'states')).toEqual(['old', 'new']);
    await device.says(/was dropped, as it is over the limit of 256 kB/);
  },
);

test.for([1, 2])('a message of QoS %i whose acknowledgement is lost is not published again', async (qos) => {
  const topic = `once/${qos}`;
  await using listener = await drive(mqttBroker, broker.port, {}, { watches: { all: on([topic]) } });
  await subscribes(listener, topic);
  await using device = await drive(mqttBroker, await startLossyRelay(broker.port, /crate/));
  await expect(device.ask('publish', { topic, payload: 'crate', qos })).rejects.toMatchObject({
    mayHaveActed: true,
  });
  await device.becomes({ online: true });
  await device.ask('publish', { topic, payload: 'next', qos });
  await expect.poll(() => payloadsOf(listener, 'all')).toContain('next');
  // With QoS 2, the broker holds a message until the sender has answered its acknowledgement.
  expect(payloadsOf(listener, 'all')).toEqual(qos === 1 ? ['crate', 'next'] : ['next']);
});

test('what is sent while the bridge is away arrives, even over a restart of the broker', async () => {
  const watches = { orders: on(['orders/+']) };
  await using first = await drive(
    mqttBroker,
    broker.port,
    {},
    { watches: { ...watches, gone: on(['gone']) } },
  );
  await subscribes(first, 'orders/+', 'gone');
  await first[Symbol.asyncDispose]();
  await broker.publish('orders/1', 'one', { retain: true });
  await broker.stop('SIGTERM');
  await broker.start();
  await broker.publish('orders/2', 'two');

  await using device = await drive(mqttBroker, broker.port, first.settings, {
    watches,
    memory: first.memory,
  });
  await expect.poll(() => payloadsOf(device, 'orders')).toEqual(['one', 'two']);
  await subscribes(device, 'orders/+');
  expect(device.status.facts.sessionResumed).toBe(true);

  await broker.stop('SIGTERM');
  await device.becomes({ online: false });
  await broker.start();
  await broker.publish('orders/3', 'three');
  await expect.poll(() => payloadsOf(device, 'orders')).toEqual(['one', 'two', 'three']);
});

test.for([
  ['5', 1],
  ['5', 2],
  ['3.1.1', 1],
  ['3.1.1', 2],
])(
  'what is not stored comes again after a restart, with the same ids (%s, QoS %i)',
  async ([protocol, qos]) => {
    const topic = `pulses/${protocol}/${qos}`;
    const watches = { pulses: on([topic], { qos }) };
    const [stalled, stored] = [[], []];
    const stall = ({ id }) => new Promise(() => stalled.push(id));
    await using first = await drive(mqttBroker, broker.port, { protocol }, { watches, store: stall });
    await subscribes(first, topic);
    for (const _ of [1, 2, 3]) await broker.publish(topic, 'pulse', { qos });
    await expect.poll(() => stalled.length).toBe(3);
    // The connection goes on working meanwhile.
    await first.ask('publish', { topic: 'alive' });
    await first[Symbol.asyncDispose]();

    const options = { watches, memory: first.memory, store: ({ id }) => stored.push(id) };
    await using second = await drive(mqttBroker, broker.port, first.settings, options);
    await broker.publish(topic, 'pulse', { qos });
    await expect.poll(() => stored.length).toBe(4);
    expect(stored.slice(0, 3)).toEqual(stalled);
    expect(new Set(stored).size).toBe(4);
    await second[Symbol.asyncDispose]();

    await using third = await drive(mqttBroker, broker.port, first.settings, {
      watches,
      memory: second.memory,
    });
    await broker.publish(topic, 'last', { qos });
    await expect.poll(() => payloadsOf(third, 'pulses')).toEqual(['last']);
  },
);

test('a message is stored once over a reconnection, and again if storing it failed', async () => {
  const stall = Promise.withResolvers();
  const outcomes = [stall.promise];
  const options = { watches: { slow: on(['slow']) }, store: () => outcomes.shift() };
  await using device = await drive(mqttBroker, broker.port, {}, options);
  await subscribes(device, 'slow');
  await broker.publish('slow', 'one');
  await expect.poll(() => payloadsOf(device, 'slow')).toEqual(['one']);
  await broker.stop('SIGTERM');
  await device.becomes({ online: false });
  await broker.start();
  await device.becomes({ online: true });
  await device.ask('publish', { topic: 'alive' });
  expect(payloadsOf(device, 'slow')).toEqual(['one']);
  stall.reject(new Error('The disk is full.'));
  await expect.poll(() => payloadsOf(device, 'slow')).toEqual(['one', 'one']);
});

test('a backlog that is too large for memory is left with the broker until there is room', async () => {
  const stall = Promise.withResolvers();
  const options = { watches: { scans: on(['scans']) }, store: () => stall.promise };
  await using device = await drive(mqttBroker, broker.port, {}, options);
  await subscribes(device, 'scans');
  for (let sent = 0; sent < 80; sent += 1) await broker.publish('scans', 'x'.repeat(256_000));
  await expect.poll(() => device.events.length).toBeGreaterThan(64);
  expect(device.events.length).toBeLessThan(70);
  stall.resolve();
  await expect.poll(() => device.events.length).toBe(80);
});

test('messages are acknowledged after their runs are committed, and a paused process holds them', async () => {
  await using _bridge = startBuiltInBridge(stack.env);
  const { org, name: device, change } = await adopt(stack, mqttBroker, broker.port, { clientId: 'holding' });
  const nodes = { ordered: ['trigger.mqtt', { device, topics: ['held'] }], note: ['log'] };
  const process = await org.push(graph(nodes, ['ordered > note']));
  await change('pauseProcess', process);
  await expect.poll(broker.output).toContain('holding 1 held');
  const logged = (words) => broker.output().split(words).length - 1;

  await system(stack.platform.db, (queries) =>
    queries.transaction(async (tx) => {
      await tx.execute(sql`lock table runs in exclusive mode`);
      for (const _ of [1, 2, 3]) await broker.publish('held', 'order');
      await expect.poll(() => logged('Sending PUBLISH to holding')).toBe(3);
      const blocked = sql`select from pg_locks where relation = 'runs'::regclass and not granted`;
      await expect.poll(async () => (await tx.execute(blocked)).length).toBeGreaterThan(0);
      expect(logged('PUBACK from holding')).toBe(0);
    }),
  );
  await expect.poll(() => logged('PUBACK from holding')).toBe(3);
  expect(await org.countRuns({ status: 'QUEUED' })).toBe(3);
});

test('a message starts a published process, which answers; one that is not JSON becomes a dead letter', async () => {
  await using _bridge = startBuiltInBridge(stack.env);
  await using listener = await broker.listen('labels/#');
  const { org, api, id, name: device } = await adopt(stack, mqttBroker, broker.port);
  const nodes = {
    weighed: ['trigger.mqtt', { device, topics: ['scales/+'], format: 'json' }],
    label: [
      'mqtt.publish',
      { device, topic: 'labels/{{ payload.line }}', payload: { id: '{{ payload.id }}' } },
    ],
  };
  const process = await org.push(graph(nodes, ['weighed > label'], { mode: 'express' }));
  await expect.poll(broker.output).toContain('scales/+');

  for (const payload of ['{"line":"a","id":1234567890123456789}', '{"line":"a/#"}', 'twelve'])
    await broker.publish('scales/1', payload);
  await expect.poll(() => listener.heard).toEqual([['labels/a', '{"id":1234567890123456789}']]);
  await expect.poll(() => org.countRuns({ status: 'FAILED' })).toBe(1);
  await expect
    .poll(() => api.deadLetters(id))
    .toMatchObject([{ reason: expect.stringMatching(/The message on .*scales\/1.* is not valid JSON/) }]);
  expect(await api.inputs(process)).toContainEqual({
    topic: 'scales/1',
    payload: { line: 'a', id: '1234567890123456789' },
    format: 'json',
    qos: 1,
    retained: false,
    deviceId: id,
    deviceName: device,
  });
});
