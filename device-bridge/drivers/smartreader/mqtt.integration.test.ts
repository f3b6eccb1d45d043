import { expect, test } from 'vitest';
import { startMosquitto } from '@/testing/mosquitto';
import { connectSmartReader, fakeSmartReader, tagEvent } from '@/testing/smartreader';

const broker = await startMosquitto();
const TOPIC = 'smartreader/dock-3/tagEvents';
const BY_MQTT = { tagSource: 'mqtt', mqttAddress: `broker.test:${broker.port}` };
const publish = (message) => broker.publish(TOPIC, JSON.stringify(message), { retain: true });
const epcsOf = ({ tagread }) => tagread.map(({ epc }) => epc);

test.for(['5', '3.1.1'])("only this reader's new reads are events (MQTT %s)", async (mqttProtocol) => {
  await publish(tagEvent({ epc: '00' }));
  const told = await connectSmartReader(await fakeSmartReader('tagged'), { ...BY_MQTT, mqttProtocol });
  await publish({ ...tagEvent({ epc: 'FF' }), readerName: 'dock-4' });
  await publish(tagEvent({ epc: '*****', isHeartBeat: true }, { epc: '01' }));
  await broker.publish(TOPIC, '01,1,-50');
  await publish([tagEvent({ epc: '02' }), tagEvent({ epc: '03' })]);
  await expect.poll(() => epcsOf(told)).toEqual(['01', '02', '03']);
  expect(told.warnings).toEqual([
    expect.stringContaining('"dock-4"'),
    null,
    expect.stringContaining('not valid JSON'),
  ]);
  expect(told.dialled).toContain('broker.test');
});

test('a restart of the broker is noticed, and does not bring back the last read', async () => {
  const reader = await fakeSmartReader();
  const first = await connectSmartReader(reader, BY_MQTT);
  await publish(tagEvent({ epc: '01' }));
  await broker.stop('SIGTERM');
  expect((await first.session.lost).message).toContain('broker');
  await broker.start();
  const second = await connectSmartReader(reader, BY_MQTT);
  await publish(tagEvent({ epc: '02' }));
  await expect.poll(() => epcsOf(second)).toEqual(['02']);
});
