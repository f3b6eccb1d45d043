import { z } from 'zod';
import { identifier, valueTemplate, wholeNumber } from '@/model/fields';
import { LIMITS } from '@/model/limits';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';

const TAKEN_NAMES = ['input', 'json', 'trigger', 'node', 'index', 'total', 'error', 'execution', 'request'];

export const loopNode = defineNode({
  type: 'loop',
  title: 'Loop',
  family: 'Logic',
  icon: 'repeat',
  description:
    'Runs its `each` body once for every item of a list. There, `$item`, `$index` and `$total` are set.',
  output: "By `each`: `{ item, index, total }`. By `done`: the passes' results, in the items' order.",
  nature: 'pure',
  owns: 'loop',
  config: z.strictObject({
    items: valueTemplate().describe('The list. For a node\'s files, `{{ input["files"]["id"] }}`.'),
    as: identifier()
      .refine((name) => !TAKEN_NAMES.includes(name), 'is taken by a built-in name')
      .optional()
      .describe('With `line`, the item is also `$line` and its index `$lineIndex`, in inner loops too.'),
    concurrency: wholeNumber(1, LIMITS.concurrency).default(1).describe('The most passes that run at once.'),
  }),
  example: { items: '{{ $input.lines }}', as: 'line', concurrency: 4 },
  summary: ({ items, as = 'item' }) => `Each ${as} of ${templateInBrief(items)}`,
  form: {
    fields: {
      items: { placeholder: 'Pick a list from the input' },
      as: { label: 'Item name', placeholder: 'item' },
      concurrency: { label: 'Passes at once' },
    },
  },
});
