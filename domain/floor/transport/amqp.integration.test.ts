import { connect } from 'amqplib';
import { afterAll, expect, test } from 'vitest';
import { connectDevice, SCALE } from '@/testing/amqp-device';
import { startBuiltInBridge, startSiteBridge } from '@/testing/bridges';
import { startBroker } from '@/testing/broker';
import { addDockDoor, deviceApi } from '@/testing/dock-door';
import { gives, graph } from '@/testing/graph';
import { scratchFolder } from '@/testing/server-process';
import { expectOneRunPerRead } from '@/testing/site-outage';
import { startStack } from '@/testing/stack';
import { itemsOf, SHIRT, SOCK } from '@/testing/tunnel';

const broker = await startBroker();
afterAll(() => broker[Symbol.asyncDispose]());
const stack = await startStack({ worker: false, env: broker.env });
const env = { ...stack.env, ...broker.env };
let bridge = startBuiltInBridge(env);
afterAll(() => bridge.stop());
const folder = scratchFolder('site');

/** An organization with a scale that speaks AMQP, and a process that each weighing starts. */
async function newScale() {
  const org = await stack.newOrganization();
  const api = deviceApi(org);
  await org.graphql('mutation ($it: JSON!) { createDeviceDefinition(definition: $it) { name } }', {
    it: SCALE,
  });
  const { id, credentials } = await api.createDevice({ definition: 'scale' });
  const process = await org.push(
    graph({ weighed: ['trigger.device', { event: 'weighed' }], done: gives({}) }, ['weighed > done']),
  );
  const weights = async () => (await api.inputs(process)).map(({ kg }) => kg).sort();
  return { org, api, id, credentials, process, weights };
}

test('a device gets its settings, starts runs, and answers actions and new settings', async () => {
  const { api, id, credentials, process } = await newScale();
  const replies = [
    { success: true, result: { kg: 0 }, error: null },
    '{"success": "yes"}',
    { success: true },
  ];
  const device = await connectDevice(credentials, () => replies.shift());

  await device.publish('settings.request', '', { correlationId: 'first' });
  await expect
    .poll(() => device.inbox)
    .toMatchObject([
      {
        exchange: 'millrace.devices',
        routingKey: `devices.${id}.settings`,
        correlationId: 'first',
        body: { deviceId: id, settings: { unit: 'kg' } },
      },
    ]);
  expect(JSON.stringify(device.inbox)).not.toContain('inbox.');
  await expect.poll(() => api.status(id)).toEqual({ online: true, statusMessage: null });

  const text = '\uFEFF{"payload": {"kg": 1.5, "order": 9007199254740993123}}';
  await device.publish('events.weighed', text, { contentType: 'application/json' });
  await expect
    .poll(() => api.inputs(process))
    .toMatchObject([{ kg: 1.5, order: '9007199254740993123', deviceId: id }]);

  expect(await api.invoke(id, 'tare', { to: 0 })).toEqual({ success: true, result: { kg: 0 }, error: null });
  expect(device.inbox[1]).toMatchObject({
    routingKey: `devices.${id}.actions.tare`,
    body: { deviceId: id, action: 'tare', parameters: { to: 0 } },
  });
  expect((await api.invoke(id, 'tare')).error).toMatch(
    /reply cannot be read.*"success" must be true or false/,
  );
  expect(await api.configure(id, { unit: 'lb' })).toMatchObject({ success: true, applied: true });
  expect(device.inbox.at(-1).body.settings).toEqual({ unit: 'lb' });
});

test('what cannot be taken in is a dead letter with the reason, and holds up nothing behind it', async () => {
  const { api, id, credentials, weights } = await newScale();
  const device = await connectDevice(credentials);
  const bad = [
    ['events.weighed', '', 'The message is empty.'],
    ['events.weighed', '{"payload": ', 'The message is not valid JSON'],
    ['events.weighed', { kg: 1 }, `The message's "payload" must be an object.`],
    ['events.weighed', { payload: { kg: 'heavy' } }, 'does not fit its schema'],
    ['events.weighed', { payload: { kg: 1, note: 'x'.repeat(1_100_000) } }, 'over the limit of 1 MB'],
    ['events.wieghed', { payload: { kg: 1 } }, 'no event called "wieghed"'],
  ];
  for (const [topic, body] of bad) await device.publish(topic, body);
  await device.publish('events.weighed', { payload: { kg: 2 } });

  await expect.poll(weights).toEqual([2]);
  await expect.poll(() => api.deadLetters(id)).toHaveLength(bad.length);
  const reasons = (await api.deadLetters(id)).map(({ reason }) => reason).join('\n');
  for (const [, , reason] of bad) expect(reasons).toContain(reason);
});

test('a message that is sent or delivered again starts no second run, and two that are only alike start two', async () => {
  const { org, credentials, weights } = await newScale();
  const device = await connectDevice(credentials);
  for (const _ of [1, 2]) {
    await device.publish('events.weighed', { id: 'a', payload: { kg: 1 } });
    await device.publish('events.weighed', { payload: { kg: 2 } }, { messageId: 'b' });
    await device.publish('events.weighed', { payload: { kg: 3 } });
  }
  await expect.poll(weights).toEqual([1, 2, 3, 3]);

  // This bridge commits, and its acknowledgements are lost.
  await bridge.stop();
  bridge = startBuiltInBridge(env);
  const { newClient } = bridge.platform.broker;
  bridge.platform.broker.newClient = () => withoutAcknowledgements(newClient());
  for (const _ of [1, 2]) await device.publish('events.weighed', { payload: { kg: 4 } });
  await expect.poll(weights).toEqual([1, 2, 3, 3, 4, 4]);
  await bridge.stop();

  await using operator = await connectOperator();
  const waiting = async () =>
    (await operator.checkQueue(`millrace.intake.${org.organizationId}`)).messageCount;
  await expect.poll(waiting).toBe(2);
  await device.publish('events.weighed', { payload: { kg: 4 } });
  await device.publish('events.weighed', { payload: { kg: 5 } });
  bridge = startBuiltInBridge(env);
  await expect.poll(weights).toContain(5);
  expect(await weights()).toEqual([1, 2, 3, 3, 4, 4, 4, 5]);
});

function withoutAcknowledgements(client) {
  const deafened = (line) => ({
    ...line,
    consume: (queue, take) => line.consume(queue, (delivery) => take({ ...delivery, acknowledge() {} })),
  });
  return { line: (signal) => client.line(signal).then(deafened), close: () => client.close() };
}

async function connectOperator() {
  const connection = await connect(broker.env.AMQP_URL);
  return Object.assign(await connection.createChannel(), { [Symbol.asyncDispose]: () => connection.close() });
}

test("one tenant's device can neither publish as, nor listen to, nor command another's", async () => {
  const [ours, theirs] = [await newScale(), await newScale()];
  const [device, other] = [await connectDevice(ours.credentials), await connectDevice(theirs.credentials)];
  const { exchange, queue, routingKeyPrefix: keys } = theirs.credentials;
  const intake = `millrace.intake.${theirs.org.organizationId}`;
  const body = Buffer.from('{"payload": {"kg": 9}}');
  const attempts = [
    (channel) => channel.publish(exchange, `${keys}.events.weighed`, body),
    (channel) => channel.publish(exchange, `${keys}.actions.tare`, body),
    (channel) => channel.publish(exchange, `${keys}.replies.any`, body),
    (channel) => channel.publish(exchange, `${ours.credentials.routingKeyPrefix}.actions.tare`, body),
    (channel) => channel.sendToQueue(queue, body),
    (channel) => channel.consume(queue, () => {}),
    (channel) => channel.get(intake),
    (channel) => channel.bindQueue(ours.credentials.queue, exchange, '#'),
    (channel) => channel.assertQueue('', { exclusive: true }),
    (channel) => channel.deleteQueue(queue),
  ];
  for (const attempt of attempts)
    expect(await device.refusalOf(attempt), String(attempt)).toMatch(/ACCESS.REFUSED/);

  // The broker checks neither the further keys of a CC header, nor what the envelope claims.
  const CC = [`${keys}.events.weighed`, `${keys}.actions.tare`, `${keys}.settings`];
  const claim = { tenantId: theirs.org.organizationId, deviceId: theirs.id, payload: { kg: 1 } };
  await device.publish('events.weighed', claim, { CC });
  await other.publish('events.weighed', { payload: { kg: 2 } });
  await theirs.api.invoke(theirs.id, 'tare');
  await expect.poll(async () => [await ours.weights(), await theirs.weights()]).toEqual([[1], [2]]);
  expect([device.inbox.length, other.inbox.length, await theirs.api.deadLetters()]).toEqual([0, 1, []]);
});

test("a site is believed only of its own devices, and not of another tenant's", async () => {
  const [ours, theirs] = [await newScale(), await newScale()];
  const site = await connectDevice((await ours.api.createSite()).credentials);
  const events = [ours, theirs].map(({ id }) => ({
    id,
    deviceId: id,
    event: 'weighed',
    payload: { kg: 1 },
    at: 0,
  }));
  await site.publish('status', { digest: null, devices: { [theirs.id]: { online: true, message: null } } });
  await site.publish('events', { events });

  await expect.poll(() => ours.api.deadLetters()).toHaveLength(2);
  expect([await ours.weights(), await theirs.weights()]).toEqual([[], []]);
  expect((await theirs.api.status(theirs.id)).online).toBe(false);
});

test('new credentials, revoking and deleting each close the live connection, and the old ones are refused', async () => {
  const { api, id, credentials: first } = await newScale();
  let credentials = first;
  for (const mutation of ['issueDeviceCredentials', 'revokeDeviceCredentials', 'deleteDevice']) {
    credentials ??= (await api.change('issueDeviceCredentials', id)).credentials;
    const device = await connectDevice(credentials);
    const next = (await api.change(mutation, id)).credentials;
    await device.closed;
    await expect(connect(credentials.url), mutation).rejects.toThrow(/ACCESS.REFUSED/);
    if (mutation === 'revokeDeviceCredentials') {
      expect((await api.invoke(id, 'tare')).error).toBe('The device has no credentials for the broker.');
      await expect.poll(() => api.status(id)).toMatchObject({ online: false });
    }
    credentials = next;
  }
});

test("a site's bridge follows the platform's readers and settings, and reports what its spool had no room for", async () => {
  const org = await stack.newOrganization();
  const api = deviceApi(org);
  const site = await api.createSite();
  await using first = startSiteBridge(site.credentials.url, folder, ['--spool-mb', '1']);
  await expect.poll(() => first.printed).toContain('Connected to the platform.');
  await using door = await addDockDoor(org, { siteId: site.id });
  await expect.poll(async () => (await api.status(door.id)).online).toBe(true);
  expect(await api.configure(door.id, { transmitPower: 20 })).toMatchObject({ applied: true });
  expect(door.reader.sweeps[0].powerDbm).toBe(20);

  await api.change('revokeSiteCredentials', site.id);
  await expect.poll(() => first.printed).toContain('refused the credentials');
  await expect
    .poll(() => api.status(door.id))
    .toEqual({
      online: false,
      statusMessage: "Its site's bridge has no credentials for the broker.",
    });
  while (door.sent.length < 6_000) door.pass();
  expect(await first.stop()).toBe(0);

  const { credentials } = await api.change('issueSiteCredentials', site.id);
  await using _second = startSiteBridge(credentials.url, folder);
  await expect
    .poll(() => api.deadLetters(door.id))
    .toMatchObject([{ reason: expect.stringMatching(/^[\d,]+ events were dropped .* the site's spool\.$/) }]);
  await api.change('deleteDevice', door.id);
  await expect.poll(() => door.reader.isConnected).toBe(false);
});

test("a site's tunnel diverts a box while its link is down, and the verdict arrives later", async () => {
  const org = await stack.newOrganization();
  const api = deviceApi(org);
  const site = await api.createSite();
  const data = `${folder}/tunnel`;
  await using first = startSiteBridge(site.credentials.url, data);
  await using door = await addDockDoor(org, { siteId: site.id });
  await expect.poll(async () => (await api.status(door.id)).online).toBe(true);
  await api.configure(door.id, { tunnelMode: 'input', tunnelFailOutput: 2, tunnelPulseMs: 60_000 });
  await api.change('revokeSiteCredentials', site.id);
  await expect.poll(() => first.printed).toContain('refused the credentials');

  door.reader.setGpi(1, true);
  for (const epc of [...itemsOf(SHIRT, 2), ...itemsOf(SOCK, 1)]) door.reader.sendRead({ epc });
  door.reader.setGpi(1, false);
  await expect.poll(() => door.reader.gpo(2)).toBe(true);
  await first.stop();

  const { credentials } = await api.change('issueSiteCredentials', site.id);
  await using _second = startSiteBridge(credentials.url, data);
  const boxes = 'query ($id: ID!) { tunnelBoxes(deviceId: $id) { nodes { quantity output } } }';
  await expect
    .poll(async () => (await org.graphql(boxes, { id: door.id })).tunnelBoxes.nodes)
    .toEqual([{ quantity: 3, output: 2 }]);
});

test('with the broker and the bridge on site killed in the middle, each read gives exactly one run', async () => {
  const { api, id, credentials: revoked } = await newScale();
  let issued = null;
  await expectOneRunPerRead(await stack.newOrganization(), folder, async (killSiteBridge) => {
    broker.kill();
    issued = (await api.change('issueDeviceCredentials', id)).credentials;
    await killSiteBridge();
  });

  // The broker has also caught up with the credentials that were issued while it was away.
  await expect.poll(() => connectDevice(issued).then(() => 'connected', String)).toBe('connected');
  await expect(connect(revoked.url)).rejects.toThrow(/ACCESS.REFUSED/);
});
