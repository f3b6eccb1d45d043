import { connect as dial } from 'amqplib';
import { afterAll, expect, test } from 'vitest';
import { readJson } from '@/formats/parse-json';
import { readNumber } from '@/lib/long-number';
import { startBroker } from '@/testing/broker';
import { AWKWARD, connectorHarness } from '@/testing/connectors';
import { single } from '@/testing/graph';
import { startLossyRelay } from '@/testing/lossy-relay';

const broker = await startBroker();
afterAll(() => broker[Symbol.asyncDispose]());
const { hostname: host, port, username, password, pathname } = new URL(broker.env.AMQP_URL);
const virtualHost = decodeURIComponent(pathname.slice(1)) || '/';
const fields = { host, port: Number(port), username, password, virtualHost };

const channel = await (await dial(broker.env.AMQP_URL)).on('error', () => {}).createChannel();
await channel.assertExchange('orders', 'topic');
await channel.assertQueue('shipping');
await channel.bindQueue('shipping', 'orders', 'order.paid');
await channel.assertQueue('full', { maxLength: 0, arguments: { 'x-overflow': 'reject-publish' } });

const { org, connect, tested, output, failure } = await connectorHarness();
const connection = await connect('amqp', fields);
const toOrders = { connection, exchange: 'orders', routingKey: 'order.{{ status }}' };

test('Test tells a wrong password, virtual host and address apart', async () => {
  expect(await tested('amqp', fields)).toMatch(/^Works/);
  expect(await tested('amqp', { ...fields, password: 'k7Qm-wz41' })).toMatch(
    /^Fails: AMQP refused: Login was refused/,
  );
  expect(await tested('amqp', { ...fields, virtualHost: 'other' })).toContain('has no virtual host "other"');
  expect(await tested('amqp', { ...fields, host: '127.0.0.2' })).toContain('MILLRACE_ALLOW_HOSTS');
});

test('a message whose confirmation is lost is not published again', async () => {
  await channel.assertQueue('once');
  const lossy = await connect('amqp', { ...fields, port: await startLossyRelay(fields.port, /crate/) });
  const file = single(
    'amqp.publish',
    { connection: lossy, routingKey: 'once', body: 'crate' },
    { retry: {} },
  );
  expect((await org.runOn('express', file)).error.code).toBe('OUTCOME_UNKNOWN');
  expect((await channel.checkQueue('once')).messageCount).toBe(1);
});

test('a message arrives as it is, persistent, and with its id', async () => {
  const order = { status: 'paid', name: AWKWARD, id: readNumber('7300000000000000123') };
  const { messageId } = await output(
    'amqp.publish',
    { ...toOrders, headers: { customer: '{{ name }}' } },
    order,
  );
  const { content, properties } = await channel.get('shipping', { noAck: true });
  expect(readJson(String(content))).toEqual(order);
  expect(properties).toMatchObject({
    messageId,
    deliveryMode: 2,
    contentType: 'application/json',
    headers: { customer: AWKWARD },
  });
});

test('a message that goes nowhere fails its step, and the next one is sent', async () => {
  expect(await failure('amqp.publish', toOrders, { status: 'lost' })).toBe(
    'No queue is bound to "orders" for "order.lost", so the message went nowhere.',
  );
  await output('amqp.publish', { ...toOrders, mustReachQueue: false }, { status: 'lost' });
  expect(await failure('amqp.publish', { connection, exchange: 'none' })).toMatch(
    /^AMQP refused: no exchange 'none'/,
  );
  expect(await failure('amqp.publish', { connection, routingKey: 'full' })).toContain('as when it is full');

  await output('amqp.publish', { connection, routingKey: 'shipping', body: 'plain' });
  expect(String((await channel.get('shipping', { noAck: true })).content)).toBe('plain');
});
