import { z } from 'zod';
import type { Json } from '@/lib/json';
import { connectionField } from '@/model/connection-fields';
import { fieldPath, numberTemplate, textTemplate, valueTemplate } from '@/model/fields';
import { LIMITS } from '@/model/limits';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';
import { mongodbConnection } from './connection';

export const FIND_LIMIT = [1, LIMITS.listItems] as const;
export const FIND_SKIP = [0, 2 ** 31 - 1] as const;

const TYPED_VALUES =
  'Write `{ "$oid": … }`, `{ "$date": … }`, `{ "$numberLong": … }` or `{ "$numberDecimal": … }` for a value of that type.';

const shared = { family: 'Databases', icon: 'leaf', nature: 'effect', reachesOut: true } as const;
const target = {
  connection: connectionField([mongodbConnection]).describe('The name of a MongoDB connection.'),
  database: textTemplate().min(1).describe('The database.'),
  collection: textTemplate().min(1).describe('The collection.'),
};

export const mongodbFindNode = defineNode({
  ...shared,
  type: 'mongodb.find',
  title: 'MongoDB: find',
  description: `Finds documents. Only what you write is an operator: whatever an expression gives stays a value. ${TYPED_VALUES}`,
  output:
    '`{ count, documents }`. Ids, decimals and very large integers are text, dates ISO text, and bytes Base64.',
  isSafeToRepeat: () => true,
  config: z.strictObject({
    ...target,
    filter: valueTemplate().default({}).describe('A query filter. An empty one finds all.'),
    fields: z.array(fieldPath()).optional().describe('The fields to give, besides `_id`. Without it, all.'),
    sort: z
      .array(z.strictObject({ field: fieldPath(), desc: z.boolean().default(false) }))
      .default([])
      .describe('The order.'),
    limit: numberTemplate(...FIND_LIMIT)
      .optional()
      .describe('The most documents to give. Without it, all.'),
    skip: numberTemplate(...FIND_SKIP)
      .default(0)
      .describe('How many to pass over first.'),
  }),
  example: {
    connection: 'Shop',
    database: 'shop',
    collection: 'orders',
    filter: { customer: '{{ customer }}', total: { $gt: 100 } },
  },
  exampleOutput: () => ({ count: 1, documents: [{ _id: 'id' }] }),
  summary: ({ collection }) => `Find in ${templateInBrief(collection)}`,
  form: {
    fields: {
      connection: {},
      database: {},
      collection: {},
      filter: {},
      limit: { placeholder: 'All' },
      sort: { item: 'field', inline: true, fields: { field: {}, desc: { label: 'Descending' } } },
      fields: { item: 'field', advanced: true },
      skip: { advanced: true },
    },
  },
});

export const mongodbInsertNode = defineNode({
  ...shared,
  type: 'mongodb.insert',
  title: 'MongoDB: insert',
  description: `Inserts a document, or each of a list, in order. A document without an \`_id\` gets one that is made from \`$execution.stepKey\`, so a repeat of the step adds no second copy. A number that is too long for a double is stored as a Long or a Decimal128. ${TYPED_VALUES}`,
  output: '`{ insertedId }` for a document, and `{ insertedIds, count }` for a list.',
  isSafeToRepeat: () => true,
  config: z.strictObject({
    ...target,
    document: valueTemplate().default('{{ $input }}').describe('A document, or a list of them.'),
  }),
  example: { connection: 'Shop', database: 'shop', collection: 'orders' },
  exampleOutput: ({ document }, input): Json =>
    Array.isArray(document === '{{ $input }}' ? input : document)
      ? { insertedIds: ['id'], count: 1 }
      : { insertedId: 'id' },
  summary: ({ collection }) => `Insert into ${templateInBrief(collection)}`,
});
