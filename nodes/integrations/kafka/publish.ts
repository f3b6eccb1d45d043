import { z } from 'zod';
import { connectionField } from '@/model/connection-fields';
import { textTemplate, valueTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';
import { kafkaConnection } from './connection';

const perItem = { of: 'items' };

export const kafkaPublishNode = defineNode({
  type: 'kafka.publish',
  title: 'Kafka: publish',
  family: 'Services',
  icon: 'radio-tower',
  description:
    'Writes to a topic, and ends once all replicas in sync have it. A key leads to the same partition as it does for ' +
    "Java's producer. Each message has the header `idempotency-key`, which is the same if the step is repeated.",
  output:
    '`{ topic, count, offsets }`, with the `partition` and the first `offset` of each partition written to.',
  nature: 'effect',
  reachesOut: true,
  isSafeToRepeat: () => false,
  config: z.strictObject({
    connection: connectionField([kafkaConnection]).describe('The name of a Kafka connection.'),
    topic: textTemplate().min(1).describe('A topic that exists.'),
    items: valueTemplate()
      .optional()
      .describe('A list, to write a message for each item, which is then `$input` below.'),
    key: textTemplate().optional().describe("The message's key."),
    value: valueTemplate()
      .default('{{ $input }}')
      .describe('Text is sent as it is, nil as a tombstone, and all else as JSON.'),
    headers: z
      .record(z.string().min(1), valueTemplate())
      .default({})
      .describe('Header names and their values.'),
  }),
  example: { connection: 'Events', topic: 'orders', key: '{{ id }}' },
  exampleOutput: ({ topic }) => ({ topic, count: 1, offsets: [{ partition: 0, offset: 0 }] }),
  summary: ({ topic }) => `Publish to ${templateInBrief(topic)}`,
  form: {
    fields: {
      connection: {},
      topic: {},
      key: { perItem },
      value: { perItem },
      items: { label: 'One message for each of', advanced: true },
      headers: { advanced: true, perItem },
    },
  },
});
