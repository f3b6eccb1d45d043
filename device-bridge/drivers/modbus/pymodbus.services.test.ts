import { expect, test } from 'vitest';
import { readNumber } from '@/lib/long-number';
import { drive } from '@/testing/plant';
import { startPymodbus } from '@/testing/services/plant-servers';
import { modbusDevice } from './definition';

const server = await startPymodbus();
const read = async (device, parameters) => (await device.ask('read', parameters)).values;

test.for([
  [{ address: 0 }, [1]],
  [{ address: 0, unitId: 7 }, [7]],
  [{ address: 1, type: 'int16' }, [-2]],
  [{ address: 2, type: 'int32' }, [-70_000]],
  [{ address: 4, type: 'float32' }, [23.1]],
  [{ address: 6, type: 'float64' }, [-0.1]],
  [{ address: 10, type: 'uint64' }, [readNumber('18446744073709551614')]],
  [{ address: 14, type: 'text', count: 3 }, ['Line 4']],
  [{ area: 'discreteInputs', address: 3, count: 3 }, [true, true, false]],
])('reads what pymodbus has laid out: %j', async ([parameters, values]) => {
  await using device = await drive(modbusDevice, server.port);
  expect(await read(device, { area: 'inputRegisters', ...parameters })).toEqual(values);
});

test('writes registers and coils, one and many, and again after the server is killed', async () => {
  await using device = await drive(modbusDevice, server.port, { wordOrder: 'lowFirst' });
  async function writeAndReadBack() {
    expect(await read(device, { address: 9 })).toEqual([0]);
    await device.ask('write', { address: 9, value: 7 });
    await device.ask('write', { address: 10, type: 'float32', value: [23.1, -1] });
    await device.ask('write', { area: 'coils', address: 0, value: true });
    await device.ask('write', { area: 'coils', address: 7, value: [true, false, true] });
    expect(await read(device, { address: 9, count: 5 })).toEqual([7, 0xcccd, 0x41b8, 0, 0xbf80]);
    const coils = await read(device, { area: 'coils', address: 0, count: 11 });
    expect(coils.flatMap((isSet, address) => (isSet ? [address] : []))).toEqual([0, 7, 9]);
  }

  await writeAndReadBack();
  await server.stop();
  await device.becomes({ online: false });
  await server.start();
  await device.becomes({ online: true });
  await writeAndReadBack();
});

test('its exceptions are told in words', async () => {
  await using device = await drive(modbusDevice, server.port);
  await expect(read(device, { address: 300 })).rejects.toThrow('it has no such address (exception 2).');
  await expect(read(device, { address: 0, unitId: 9 })).rejects.toThrow(/^Unit 9 could not read .*exception/);
});
