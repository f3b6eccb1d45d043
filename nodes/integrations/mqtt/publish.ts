import { z } from 'zod';
import { mqttBroker } from '@/device-bridge/drivers/mqtt/definition/mqtt-broker';
import { topicFault } from '@/device-bridge/drivers/mqtt/definition/topics';
import { choice, flag, textTemplate, valueTemplate, wholeNumber } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { deviceOf } from '@/nodes/core/devices/of-definition';
import { templateInBrief } from '@/nodes/kit/summaries';

export const mqttPublishNode = defineNode({
  type: 'mqtt.publish',
  title: 'MQTT: publish',
  family: 'Devices',
  icon: 'rss',
  description: 'Publishes a message. With QoS 1 or 2, it ends once the broker has confirmed it.',
  output: '`{ topic, bytes }`.',
  nature: 'effect',
  reachesOut: true,
  isSafeToRepeat: () => false,
  config: z.strictObject({
    device: deviceOf(mqttBroker),
    topic: textTemplate()
      .min(1)
      .refine(
        (topic) => topic.includes('{{') || !topicFault(topic),
        'cannot hold + or #, or control characters',
      )
      .describe(
        'A value in it fills one level, so it cannot be empty or hold `/`, `+` or `#`. A lone value may be a whole topic.',
      ),
    payload: valueTemplate().default('{{ $input }}').describe('What to send.'),
    format: choice(['auto', 'json', 'bytes'])
      .default('auto')
      .describe(
        '`auto` sends text as it is, and all else as JSON. `json` quotes text too. `bytes` takes base64.',
      ),
    qos: wholeNumber(0, 2).default(1).describe('0 is at most once, 1 at least once, and 2 exactly once.'),
    retain: flag(false, 'The broker keeps it for later subscribers. An empty one clears that.'),
  }),
  example: { device: 'Plant broker', topic: 'orders/{{ id }}/state', payload: { state: 'packed' } },
  exampleOutput: ({ topic }) => ({ topic, bytes: 0 }),
  summary: ({ topic }) => `Publish to ${templateInBrief(topic)}`,
  form: {
    fields: {
      device: {},
      topic: {},
      payload: { description: '' },
      format: {
        options: { auto: 'Text as it is, all else as JSON', bytes: 'Bytes, from base64' },
        description: '',
        advanced: true,
      },
      qos: { label: 'QoS', advanced: true },
      retain: { advanced: true },
    },
  },
});
