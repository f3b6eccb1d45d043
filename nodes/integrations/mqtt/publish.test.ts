import { expect, test } from 'vitest';
import { single } from '@/testing/graph';
import { runFile } from '@/testing/memory';

const devices = {
  invoke: async (_device, _action, result) => ({ success: true, result, deviceId: 'broker' }),
};
const publish = (topic, value) =>
  runFile(single('mqtt.publish', { device: 'Broker', topic }), { value }, { services: { devices } });

test.for([
  ['lines/{{ value }}/state', 0, 'lines/0/state'],
  ['{{ value }}', 'lines/1', 'lines/1'],
])('%s with %s is %s', async ([template, value, topic]) => {
  expect((await publish(template, value)).output).toMatchObject({ topic });
});

test.for(['+', 'a#', 'a/b', '', null, '$SYS'])('%j cannot go into a topic', async (value) => {
  expect((await publish('{{ value }}/state', value)).error.message).toContain('cannot go into a topic');
});
