import { afterAll, expect, test } from 'vitest';
import { startBuiltInBridge, startSiteBridge } from '@/testing/bridges';
import { startBroker } from '@/testing/broker';
import { deviceApi } from '@/testing/dock-door';
import { graph } from '@/testing/graph';
import { startModbusServer } from '@/testing/modbus-server';
import { startMosquitto } from '@/testing/mosquitto';
import { startOpcuaServer } from '@/testing/opcua-server';
import { scratchFolder } from '@/testing/server-process';
import { startStack } from '@/testing/stack';

const [rabbit, plc, mosquitto, meter] = await Promise.all([
  startBroker(),
  startOpcuaServer(),
  startMosquitto(),
  startModbusServer(),
]);
afterAll(() => rabbit[Symbol.asyncDispose]());
const stack = await startStack({ env: rabbit.env });
const bridge = startBuiltInBridge({ ...stack.env, ...rabbit.env });
afterAll(() => bridge.stop());
const folder = scratchFolder('site');

const [COUNT, SETPOINT] = ['ns=1;s=Count', 'ns=1;s=Setpoint'];
const DEVICES = [
  { name: 'PLC', definition: 'opcua-server', server: plc, settings: { securityMode: 'None' } },
  { name: 'Broker', definition: 'mqtt-broker', server: mosquitto },
  { name: 'Meter', definition: 'modbus-device', server: meter },
];

/** Between them they use every trigger and node of the plant, and end with a setpoint of twice the count. */
function relay(topic) {
  const there = {
    counted: ['trigger.opcua', { device: 'PLC', nodeIds: [COUNT], publishingIntervalMs: 50 }],
    store: ['modbus.write', { device: 'Meter', address: 5, value: '{{ payload.value }}' }],
    tell: ['mqtt.publish', { device: 'Broker', topic, payload: { register: 5 } }],
  };
  const back = {
    told: ['trigger.mqtt', { device: 'Broker', topics: [topic], format: 'json' }],
    stored: ['modbus.read', { device: 'Meter', address: '{{ payload.register }}' }],
    count: ['opcua.read', { device: 'PLC', nodeIds: [COUNT] }],
    set: [
      'opcua.write',
      { device: 'PLC', values: [{ nodeId: SETPOINT, value: '{{ value + $node.stored.value }}' }] },
    ],
  };
  return [graph(there, ['counted > store > tell']), graph(back, ['told > stored > count > set'])];
}

test.for([
  ['the built-in bridge', false],
  ["a site's bridge", true],
])('on %s, a count goes round all three protocols, also after their servers restart', async ([, onSite]) => {
  const org = await stack.newOrganization();
  const api = deviceApi(org);
  const site = onSite ? await api.createSite() : undefined;
  await using _siteBridge = site && startSiteBridge(site.credentials.url, folder);
  const ids = [];
  for (const { server, ...device } of DEVICES)
    ids.push(
      (await api.createDevice({ ...device, address: `127.0.0.1:${server.port}`, siteId: site?.id })).id,
    );
  const allAre = (online) =>
    expect.poll(() => Promise.all(ids.map(api.status))).toMatchObject(ids.map(() => ({ online })));
  await allAre(true);

  const topic = `counted/${org.organizationId}`;
  const [there, back] = relay(topic);
  plc.set('Count', 0);
  const unknown = JSON.parse(JSON.stringify(there).replace(COUNT, 'ns=1;s=Typo'));
  await expect(org.push(unknown)).rejects.toThrow(/The server has no node .*ns=1;s=Typo/);
  await org.push(back);
  await expect.poll(mosquitto.output).toContain(topic);
  // The first value starts a run, which shows that the monitor is there.
  there.nodes[0].config.includeInitial = true;
  const counting = await org.push(there);
  const succeeded = (count) => expect.poll(() => org.countRuns({ status: 'SUCCEEDED' })).toBe(count);
  await succeeded(2);

  plc.set('Count', 21);
  await succeeded(4);
  expect(plc.get('Setpoint')).toBe(42);

  await Promise.all([plc.stop(), mosquitto.stop('SIGTERM'), meter.stop()]);
  await allAre(false);
  await Promise.all([mosquitto.start(), meter.start()]);
  for (const id of ids.slice(1)) await expect.poll(() => api.status(id)).toMatchObject({ online: true });
  plc.set('Count', 50);
  await plc.start();
  await succeeded(6);
  expect(plc.get('Setpoint')).toBe(100);
  expect(await org.countRuns()).toBe(6);
  expect((await api.inputs(counting)).map(({ payload }) => payload.value).sort()).toEqual([0, 21, 50]);

  for (const id of ids) await api.change('deleteDevice', id);
  await expect.poll(plc.monitored).toEqual({});
});
