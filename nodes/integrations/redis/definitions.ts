import { z } from 'zod';
import { connectionField } from '@/model/connection-fields';
import { numberTemplate, textTemplate, valueTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';
import { redisConnection } from './connection';

export const EXPIRY_SECONDS = [1, 10 * 366 * 24 * 60 * 60] as const;

const shared = { family: 'Databases', icon: 'key-round', nature: 'effect', reachesOut: true } as const;
const target = {
  connection: connectionField([redisConnection]).describe('The name of a Redis connection.'),
  key: textTemplate().min(1).describe('Such as `order:{{ id }}`.'),
};

export const redisGetNode = defineNode({
  ...shared,
  type: 'redis.get',
  title: 'Redis: get',
  description: 'Reads the value of a key.',
  output: '`{ key, value, exists }`. `value` is nil if there is no such key.',
  isSafeToRepeat: () => true,
  config: z.strictObject({
    ...target,
    as: z.enum(['text', 'json']).default('text').describe('Whether the value is parsed as JSON.'),
  }),
  example: { connection: 'Cache', key: 'order:{{ id }}', as: 'json' },
  exampleOutput: ({ key, as }) => ({ key, value: as === 'json' ? {} : '', exists: true }),
  summary: ({ key }) => `Get ${templateInBrief(key)}`,
  form: { fields: { connection: {}, key: {}, as: { label: 'Read as' } } },
});

export const redisSetNode = defineNode({
  ...shared,
  type: 'redis.set',
  title: 'Redis: set',
  description: 'Stores a value under a key, for good or for a time.',
  output: '`{ key, success }`. `success` is false if `when` did not hold, and nothing was stored.',
  // A repeat would find its own key, and report that another had been first.
  isSafeToRepeat: ({ when }) => when !== 'absent',
  config: z.strictObject({
    ...target,
    value: valueTemplate().describe('Text is stored as it is, and any other value as JSON.'),
    expirySeconds: numberTemplate(...EXPIRY_SECONDS)
      .optional()
      .describe('Without it, the key never expires.'),
    when: z.enum(['always', 'absent', 'present']).default('always').describe('What the key must be before.'),
  }),
  example: { connection: 'Cache', key: 'order:{{ id }}', value: '{{ $input }}', expirySeconds: 3600 },
  exampleOutput: ({ key }) => ({ key, success: true }),
  summary: ({ key }) => `Set ${templateInBrief(key)}`,
  form: {
    fields: {
      connection: {},
      key: {},
      value: {},
      expirySeconds: { label: 'Expires after', unit: 'seconds' },
      when: { advanced: true, options: { absent: 'If the key is new', present: 'If the key exists' } },
    },
  },
});
