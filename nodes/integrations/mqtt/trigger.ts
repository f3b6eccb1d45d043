import { z } from 'zod';
import { mqttBroker } from '@/device-bridge/drivers/mqtt/definition/mqtt-broker';
import { filterFault } from '@/device-bridge/drivers/mqtt/definition/topics';
import { choice, flag, wholeNumber } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { onlyIf, watchedDeviceOf } from '@/nodes/core/devices/of-definition';
import { sampleInput } from '@/nodes/kit/trigger-sample';

const topicFilter = z.string().superRefine((filter, context) => {
  const message = filter.includes('{{') ? 'cannot be an expression' : filterFault(filter);
  if (message) context.addIssue({ code: 'custom', message });
});

export const mqttTrigger = defineNode({
  type: 'trigger.mqtt',
  title: 'MQTT message',
  family: 'Triggers',
  icon: 'rss',
  description: 'Starts a run for each message on some topics of an MQTT broker.',
  output:
    '`{ topic, payload, format, qos, retained, deviceId, deviceName }`. `format` says how the payload was read.',
  nature: 'trigger',
  config: z.strictObject({
    device: watchedDeviceOf(mqttBroker),
    topics: z
      .array(topicFilter)
      .min(1)
      .max(50)
      .describe('`+` stands for one level, and `#` for all that follow.'),
    format: choice(['auto', 'json', 'text', 'bytes'])
      .default('auto')
      .describe(
        'How to read the payload. `auto` takes the first of the others that fits. Bytes are given in base64.',
      ),
    when: onlyIf(),
    qos: wholeNumber(0, 2).default(1).describe('With 0, messages that are sent during an outage are lost.'),
    includeRetained: flag(
      false,
      'Retained messages start runs too: on publishing, and at each reconnection.',
    ),
    sample: sampleInput(),
  }),
  example: { device: 'Plant broker', topics: ['plant/+/state'], format: 'json' },
  summary: ({ device, topics }) => `On ${topics.join(', ')} at ${device}`,
  form: {
    fields: {
      device: {},
      topics: { item: 'topic' },
      format: {
        label: 'Payload',
        options: { auto: 'Whatever fits', bytes: 'Bytes, in base64' },
        description: '',
      },
      when: {},
      qos: { label: 'QoS', advanced: true },
      includeRetained: { advanced: true },
    },
  },
});
