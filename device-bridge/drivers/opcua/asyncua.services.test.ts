import { expect, test } from 'vitest';
import { drive, OVEN_VALUES, watchOn } from '@/testing/plant';
import { startAsyncua } from '@/testing/services/plant-servers';
import { opcuaServer } from './definition/opcua-server';

const plc = await startAsyncua();
const id = (name) => `nsu=urn:oven;s=${name}`;
const connect = (settings = { securityMode: 'None' }, options = {}) =>
  drive(opcuaServer, plc.port, settings, options);
const write = (device, values) =>
  device.ask('write', {
    values: Object.entries(values).map(([name, value]) => ({ nodeId: id(name), value })),
  });

test.for([
  ['SignAndEncrypt', 'Aes256_Sha256_RsaPss'],
  ['SignAndEncrypt', 'Aes128_Sha256_RsaOaep'],
  ['Sign', 'Basic256Sha256'],
])('trusts the server and signs in with a password: %s, %s', async ([securityMode, securityPolicy]) => {
  const user = { signIn: 'password', username: 'operator', password: 'wrong' };
  await using device = await connect({ securityMode, securityPolicy, ...user });
  await device.says(new RegExp(`not trusted yet.*${plc.fingerprint.replaceAll(':', '')}`));
  device.change({ settings: { serverFingerprint: plc.fingerprint } });
  await device.says(/refused the sign-in/);
  device.change({ settings: { password: 'sécret' } });
  await device.becomes({ online: true, facts: { securityMode, securityPolicy } });
});

test('nodes are browsed, and written and read in their own types', async () => {
  await using device = await connect();
  const below = async (nodeId) => (await device.ask('browse', nodeId && { nodeId })).children;
  const oven = (await below()).find(({ name }) => name === 'Oven');
  expect(await below(oven.nodeId)).toContainEqual(
    expect.objectContaining({ name: 'Serial', dataType: 'Int64', hasChildren: false }),
  );

  await write(device, OVEN_VALUES);
  const { results } = await device.ask('read', { nodeIds: [...Object.keys(OVEN_VALUES), 'Gone'].map(id) });
  expect(results.map(({ value }) => value)).toEqual([...Object.values(OVEN_VALUES), null]);
  expect(results.at(-1).statusCode).toBe('BadNodeIdUnknown');
  await expect(write(device, { Gone: 1 })).rejects.toThrow(`The server has no node "${id('Gone')}".`);
  await expect(write(device, { Starts: 1 })).rejects.toThrow('s=Starts" is closed to this user');
});

test('monitors are back after the server is killed, though it numbers its namespaces anew', async () => {
  const watches = {
    oven: watchOn([id('Starts'), id('Setpoint')], { includeInitial: true }),
    typo: watchOn([id('Typo')]),
  };
  await using device = await connect({ serverFingerprint: plc.fingerprint }, { watches });
  const valuesOf = (name) =>
    device.events.filter(({ nodeId }) => nodeId === id(name)).map(({ value }) => value);
  await device.becomes({ facts: { triggerFaults: { typo: `The server has no node "${id('Typo')}".` } } });
  await expect.poll(() => valuesOf('Starts')).toEqual([1]);
  await write(device, { Setpoint: 180 });
  await expect.poll(() => valuesOf('Setpoint').at(-1)).toBe(180);

  await plc.stop();
  await device.becomes({ online: false });
  await plc.start();
  await expect.poll(() => valuesOf('Starts')).toEqual([1, 2]);
  await write(device, { Setpoint: 200 });
  await expect.poll(() => valuesOf('Setpoint').slice(-3)).toEqual([180, 0, 200]);
  expect(device.events.at(-1).namespaceIndex).toBe(device.events[0].namespaceIndex + 1);
});
