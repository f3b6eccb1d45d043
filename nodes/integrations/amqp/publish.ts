import { z } from 'zod';
import { connectionField } from '@/model/connection-fields';
import { flag, textTemplate, valueTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';
import { amqpConnection } from './connection';

export const amqpPublishNode = defineNode({
  type: 'amqp.publish',
  title: 'AMQP: publish',
  family: 'Services',
  icon: 'rabbit',
  description:
    'Publishes a persistent message, and ends once the broker has confirmed it. Its id is `$execution.stepKey`, so ' +
    'a consumer can tell a repeat.',
  output: '`{ exchange, routingKey, messageId }`.',
  nature: 'effect',
  reachesOut: true,
  isSafeToRepeat: () => false,
  config: z.strictObject({
    connection: connectionField([amqpConnection]).describe('The name of an AMQP connection.'),
    exchange: textTemplate().default('').describe('Without it, the routing key is the name of a queue.'),
    routingKey: textTemplate().default('').describe('The routing key.'),
    body: valueTemplate().default('{{ $input }}').describe('Text is sent as it is, and all else as JSON.'),
    headers: z
      .record(z.string().min(1).max(255), valueTemplate())
      .default({})
      .describe('Header names and their values.'),
    mustReachQueue: flag(true, 'The step fails if no queue takes the message.'),
  }),
  example: { connection: 'Broker', exchange: 'orders', routingKey: 'order.{{ status }}' },
  exampleOutput: ({ exchange, routingKey }) => ({ exchange, routingKey, messageId: 'id' }),
  summary: ({ exchange, routingKey }) =>
    `Publish to ${[exchange, routingKey].filter(Boolean).map(templateInBrief).join(', ')}`,
  form: {
    fields: {
      connection: {},
      exchange: {},
      routingKey: {},
      body: {},
      headers: { advanced: true },
      mustReachQueue: { label: 'Must reach a queue', advanced: true },
    },
  },
});
