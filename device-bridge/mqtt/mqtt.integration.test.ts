import { expect, test } from 'vitest';
import { mqttBroker } from '@/model/devices/mqtt-broker';
import { startBuiltInBridge } from '@/testing/bridges';
import { graph } from '@/testing/graph';
import { startMosquitto } from '@/testing/mosquitto';
import { adopt, drive } from '@/testing/plant';
import { startStack } from '@/testing/stack';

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
