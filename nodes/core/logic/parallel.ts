import { z } from 'zod';
import { wholeNumber } from '@/model/fields';
import { LIMITS } from '@/model/limits';
import { defineNode } from '@/model/node-definition';

export const parallelNode = defineNode({
  type: 'parallel',
  title: 'Parallel',
  family: 'Logic',
  icon: 'git-fork',
  description: 'Gives its input to each `branch` edge at once, and goes on when all have ended.',
  output: "By `done`: each branch's result, keyed by the id of its first node.",
  nature: 'pure',
  owns: 'parallel',
  config: z.strictObject({
    concurrency: wholeNumber(1, LIMITS.concurrency)
      .optional()
      .describe('The most branches that run at once.'),
  }),
  example: { concurrency: 2 },
  summary: ({ concurrency }) => (concurrency ? `${concurrency} at a time` : 'All branches at once'),
  form: {
    fields: { concurrency: { label: 'Branches at once', placeholder: 'All' } },
  },
});
