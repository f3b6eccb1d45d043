import { z } from 'zod';
import { connectionField } from '@/model/connection-fields';
import { fieldPath, flag, numberTemplate, textTemplate, valueTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';
import { elasticsearchConnection } from './connection';

/** As far as an index lets a search reach, unless it is set up otherwise. */
export const RESULT_WINDOW = [0, 10_000] as const;

const shared = { family: 'Databases', icon: 'search', nature: 'effect', reachesOut: true } as const;
const target = {
  connection: connectionField([elasticsearchConnection]).describe('The name of an Elasticsearch connection.'),
  index: textTemplate().min(1).describe('An index or an alias.'),
};

export const elasticsearchSearchNode = defineNode({
  ...shared,
  type: 'elasticsearch.search',
  title: 'Elasticsearch: search',
  description:
    'Searches an index. A search that only some shards answer fails, and is never given as if it were whole.',
  output: '`{ total, hits }`. Each hit is `{ id, index, score, document }`.',
  isSafeToRepeat: () => true,
  config: z.strictObject({
    ...target,
    query: valueTemplate().default({ match_all: {} }).describe('A query of the Query DSL.'),
    size: numberTemplate(...RESULT_WINDOW)
      .optional()
      .describe('The most hits to give. Without it, all, and more than 10,000 fail the step.'),
    from: numberTemplate(...RESULT_WINDOW)
      .default(0)
      .describe('How many to pass over first.'),
    sort: z
      .array(z.strictObject({ field: fieldPath(), desc: z.boolean().default(false) }))
      .default([])
      .describe('The order. Without it, the best match comes first.'),
  }),
  example: { connection: 'Search', index: 'products', query: { match: { name: '{{ text }}' } } },
  exampleOutput: ({ index }) => ({ total: 1, hits: [{ id: 'id', index, score: 1, document: {} }] }),
  summary: ({ index }) => `Search ${templateInBrief(index)}`,
  form: {
    fields: {
      connection: {},
      index: {},
      query: {},
      size: { placeholder: 'All' },
      sort: { item: 'field', inline: true, fields: { field: {}, desc: { label: 'Descending' } } },
      from: { label: 'Skip', advanced: true },
    },
  },
});

export const elasticsearchIndexNode = defineNode({
  ...shared,
  type: 'elasticsearch.index',
  title: 'Elasticsearch: index',
  description: 'Stores a document, in place of any that has the same id.',
  output: '`{ id, index, result }`. `result` is `created` or `updated`.',
  isSafeToRepeat: () => true,
  config: z.strictObject({
    ...target,
    id: textTemplate()
      .min(1)
      .optional()
      .describe('Without it, `$execution.stepKey`, so that a repeat of the step adds no second copy.'),
    document: valueTemplate().default('{{ $input }}').describe('The document.'),
    waitUntilSearchable: flag(false, 'The step ends only once a search would find it.'),
  }),
  example: { connection: 'Search', index: 'orders', id: '{{ id }}' },
  exampleOutput: ({ index }) => ({ id: 'id', index, result: 'created' }),
  summary: ({ index }) => `Store in ${templateInBrief(index)}`,
});
