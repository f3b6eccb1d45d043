import { Admin, Consumer, stringDeserializers } from '@platformatic/kafka';
import { afterAll, expect, test } from 'vitest';
import { AWKWARD, connectorHarness } from '@/testing/connectors';
import { single } from '@/testing/graph';
import { startLossyRelay } from '@/testing/lossy-relay';
import { startKafka } from '@/testing/services/kafka';

const server = await startKafka();
const direct = { clientId: 'test', bootstrapBrokers: [`127.0.0.1:${server.plain}`], retries: 30 };
const admin = new Admin(direct);
afterAll(() => admin.close());
const { org, connect, tested, output, failure } = await connectorHarness();
const { username, password, certificate: caCertificate } = server;
const secure = { brokers: [`localhost:${server.secure}`], tls: true, caCertificate, username, password };
const connection = await connect('kafka', { brokers: direct.bootstrapBrokers });
await admin.createTopics({ topics: ['orders', 'lines', 'secure', 'once'], partitions: 3 });

async function messagesIn(topic, count) {
  const consumer = new Consumer({ ...direct, groupId: topic, deserializers: stringDeserializers });
  const stream = await consumer.consume({ topics: [topic], mode: 'earliest', maxWaitTime: 100 });
  const messages = [];
  await new Promise((resolve) =>
    stream.on('data', (message) => messages.push(message) === count && resolve()),
  );
  await consumer.close(true);
  return messages;
}

test('Test tells a wrong password and an unknown certificate apart', async () => {
  expect(await tested('kafka', secure)).toBe('Works: Kafka answered, and so did its one broker.');
  expect(await tested('kafka', { ...secure, password: 'another one' })).toMatch(
    /^Fails: Kafka refused: .*(SASL|uthenticat)/,
  );
  expect(await tested('kafka', { ...secure, caCertificate: undefined })).toMatch(/^Fails: .*self-signed/);
});

test('a broker that the cluster names must pass the guard too', async () => {
  const fields = { brokers: [`127.0.0.1:${server.misleading}`] };
  const blocked = /127\.0\.0\.2.*MILLRACE_ALLOW_HOSTS/;
  expect(await tested('kafka', fields)).toMatch(blocked);
  expect(
    await failure('kafka.publish', { connection: await connect('kafka', fields), topic: 'orders' }),
  ).toMatch(blocked);
});

test('a key, a value and headers arrive as they are', async () => {
  const config = { connection, topic: 'orders', key: '{{ name }}', headers: { customer: '{{ name }}' } };
  const { offsets } = await output('kafka.publish', config, { name: AWKWARD });
  const [{ key, value, headers, partition }] = await messagesIn('orders', 1);
  expect([key, JSON.parse(value), headers.get('customer')]).toEqual([AWKWARD, { name: AWKWARD }, AWKWARD]);
  expect(offsets).toEqual([{ partition, offset: 0 }]);
});

test('a list that is larger than a broker takes at once arrives whole and in order', async () => {
  const lines = Array.from({ length: 3_000 }, (_, n) => ({ n, text: 'x'.repeat(1_000) }));
  const config = { connection, topic: 'lines', items: '{{ lines }}', key: 'one order' };
  expect(await output('kafka.publish', config, { lines })).toMatchObject({ count: 3_000 });
  expect((await messagesIn('lines', 3_000)).map(({ value }) => JSON.parse(value))).toEqual(lines);
});

test('a message whose acknowledgement is lost is not written again', async () => {
  const port = await startLossyRelay(server.relayed, /crate/, 'answer', { ownPort: server.relay });
  const config = {
    connection: await connect('kafka', { brokers: [`127.0.0.1:${port}`] }),
    topic: 'once',
    key: 'crate',
  };
  const { error } = await org.runOn('express', single('kafka.publish', config, { retry: {} }));
  expect(error.code).toBe('OUTCOME_UNKNOWN');
  expect((await output('kafka.publish', config)).offsets).toMatchObject([{ offset: 1 }]);
});

test('nil is a tombstone, also over TLS', async () => {
  await output('kafka.publish', {
    connection: await connect('kafka', secure),
    topic: 'secure',
    key: 'gone',
    value: null,
  });
  expect(await messagesIn('secure', 1)).toMatchObject([
    { key: 'gone', value: expect.toBeOneOf([null, undefined]) },
  ]);
});

test('an unknown topic, too large a message and a stopped cluster are named', async () => {
  expect(await failure('kafka.publish', { connection, topic: 'none' })).toMatch(/^Kafka refused: .*topic/);
  expect(
    await failure('kafka.publish', { connection, topic: 'orders' }, { text: 'x'.repeat(2_000_000) }),
  ).toMatch(/^Kafka refused: .*larger/);
  await server.stop();
  expect(await failure('kafka.publish', { connection, topic: 'orders' })).toMatch(
    /^Could not use Kafka at .*refused the connection/,
  );
});
