import { expect, test } from 'vitest';
import { startBuiltInBridge } from '@/testing/bridges';
import { graph, single } from '@/testing/graph';
import { portOf } from '@/testing/llrp';
import { startLossyRelay } from '@/testing/lossy-relay';
import { startModbusServer } from '@/testing/modbus-server';
import { adopt, drive } from '@/testing/plant';
import { startStack } from '@/testing/stack';
import { modbusDevice } from './definition';

const [server, stack] = await Promise.all([startModbusServer(), startStack({ worker: false })]);
const { port, registers } = server;

test('reads and writes all four areas, for any unit, and again after a restart', async () => {
  await using device = await drive(modbusDevice, port, { wordOrder: 'lowFirst' });
  expect(await device.ask('write', { address: 10, type: 'float32', value: [23.1, -1] })).toEqual({
    address: 10,
    written: 4,
  });
  expect(registers.slice(10, 14)).toEqual([0xcccd, 0x41b8, 0, 0xbf80]);
  await device.ask('write', { area: 'coils', address: 1, value: [true, false, true] });
  await device.ask('write', { area: 'coils', address: 0, value: true });

  await server.stop();
  await device.becomes({ online: false });
  await expect(device.ask('read', { address: 0 })).rejects.toThrow('The device is offline.');
  await server.start();
  await device.becomes({ online: true });
  const read = async (parameters) => (await device.ask('read', parameters)).values;
  expect(
    await Promise.all([
      read({ address: 10, type: 'float32', count: 2 }),
      read({ area: 'coils', address: 0, count: 5 }),
      read({ area: 'discreteInputs', address: 1, count: 2 }),
      read({ area: 'inputRegisters', address: 5, unitId: 7 }),
      read({ area: 'inputRegisters', address: 5 }),
    ]),
  ).toEqual([[23.1, -1], [true, true, false, true, false], [true, false], [7_005], [1_005]]);
});

test('an exception, and a request that cannot be made, are told in words', async () => {
  await using device = await drive(modbusDevice, port);
  await expect(device.ask('read', { address: 300, type: 'int32' })).rejects.toThrow(
    'Unit 1 could not read holding registers 300 to 301: it has no such address (exception 2).',
  );
  await expect(device.ask('read', { address: 0, type: 'int64', count: 32 })).rejects.toThrow(
    '1 to 125 holding registers, and this would be 128',
  );
  await expect(device.ask('read', { address: 65_535, count: 2 })).rejects.toThrow('the last is 65535');
  await expect(device.ask('write', { address: 0, value: -1 })).rejects.toThrow(
    'The type uint16 takes a whole number from 0 to 65535',
  );
});

test('a device that is silent, or answers nonsense, loses only its own connection', async () => {
  await using silent = await drive(modbusDevice, await portOf((socket) => socket.resume()), {
    timeoutMs: 50,
  });
  for (let tries = 0; tries < 3; tries += 1)
    await expect(silent.ask('read', { address: 0 })).rejects.toThrow('did not answer in 50 ms');
  await expect.poll(() => silent.dialled.length).toBe(2);

  // It says that 200 bytes follow, and sends two.
  const lie = (socket) =>
    socket.on('data', (asked) => socket.write(Buffer.of(asked[0], asked[1], 0, 0, 0, 5, 1, 3, 200, 0, 1)));
  await using liar = await drive(modbusDevice, await portOf(lie), { timeoutMs: 25_000 });
  await expect(liar.ask('read', { address: 0 })).rejects.toThrow(/not Modbus TCP|malformed answer/);
});

test('a published process reads a register and writes another', async () => {
  await using _bridge = startBuiltInBridge(stack.env);
  const { org, name: device } = await adopt(stack, modbusDevice, port);
  const nodes = {
    read: ['modbus.read', { device, area: 'inputRegisters', address: '{{ at }}' }],
    write: ['modbus.write', { device, address: 50, type: 'text', value: 'N{{ value }}', count: 4 }],
  };
  const run = await org.runOn('express', graph(nodes, ['start > read > write']), { at: 9 });
  expect(run).toMatchObject({ status: 'SUCCEEDED', output: { address: 50, written: 4 } });
  expect(registers.slice(50, 54)).toEqual([0x4e31, 0x3030, 0x3900, 0]);

  const astray = graph({ read: ['opcua.read', { device, nodeIds: ['i=1'] }] }, ['start > read']);
  expect((await org.runOn('express', astray)).error.message).toContain(
    'is not of the definition "opcua-server"',
  );
});

test.for(['answer', 'silence'])('a write that meets a lost %s is left to a person', async (loses) => {
  await using _bridge = startBuiltInBridge(stack.env);
  const { org, name: device } = await adopt(stack, modbusDevice, await startLossyRelay(port, /GO/, loses));
  const write = (address) =>
    org.runOn(
      'express',
      single(
        'modbus.write',
        { device, address, type: 'text', value: 'GO', count: 1 },
        { retry: { maxAttempts: 2 } },
      ),
    );
  expect((await write(60)).steps.it).toMatchObject({ attempts: 1, error: { code: 'OUTCOME_UNKNOWN' } });
});
