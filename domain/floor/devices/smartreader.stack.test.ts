import { expect, test } from 'vitest';
import { startBuiltInBridge } from '@/testing/bridges';
import { deviceApi, epcOf, lightOnRead } from '@/testing/dock-door';
import { FINGERPRINT, fakeSmartReader, tagEvent } from '@/testing/smartreader';
import { startStack } from '@/testing/stack';

const stack = await startStack();

test('a SmartReader is pinned from its status, and a read then starts a run that sets its output', async () => {
  await using _bridge = startBuiltInBridge(stack.env);
  const reader = await fakeSmartReader('tagged');
  const org = await stack.newOrganization();
  const api = deviceApi(org);
  const { id } = await api.createDevice({ definition: 'smartreader', address: `127.0.0.1:${reader.port}` });
  const process = await org.push(lightOnRead(id));
  await expect
    .poll(() => api.status(id))
    .toEqual({ online: false, statusMessage: expect.stringContaining(FINGERPRINT) });
  expect(reader.requests).toEqual([]);

  await api.configure(id, { tlsFingerprint: FINGERPRINT });
  await expect.poll(async () => (await api.status(id)).online).toBe(true);
  await reader.stream(tagEvent({ epc: epcOf(1), antennaPort: 1, peakRssi: -50 }));
  await expect.poll(() => org.countRuns({ status: 'SUCCEEDED' })).toBe(1);
  expect(await api.inputs(process)).toMatchObject([{ epc: epcOf(1), antenna: 1, deviceId: id }]);
  expect(reader.writes).toEqual(['1 true']);
  expect(await api.invoke(id, 'setreadersettings', { settings: { includeTid: true } })).toMatchObject({
    result: { changed: { includeTid: '1' } },
  });
});
