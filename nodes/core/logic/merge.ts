import { z } from 'zod';
import { defineNode } from '@/model/node-definition';
import { listOf, recordsOf } from '@/model/shape';

const SUMMARIES = { keyed: 'Keyed by sender', combine: 'Into one object', append: 'Into one list' };

export const mergeNode = defineNode({
  type: 'merge',
  title: 'Merge',
  family: 'Logic',
  icon: 'merge',
  description:
    'Waits for its incoming branches and makes one value of what they deliver, in the order of the edges. A branch ' +
    'that was not taken adds nothing.',
  output: 'An object, or with `append` a list.',
  nature: 'pure',
  config: z.strictObject({
    mode: z
      .enum(['keyed', 'combine', 'append'])
      .default('keyed')
      .describe(
        "`keyed` puts each value under its sender's id, even if there is only one. `combine` takes the fields of " +
          'objects, and a later one wins. `append` joins lists, and takes any other value as one item.',
      ),
  }),
  example: { mode: 'combine' },
  outputShape({ mode }, { deliveries: { keyed, each } }) {
    if (mode === 'append') return listOf(recordsOf(each));
    return mode === 'keyed' ? keyed : each;
  },
  summary: ({ mode }) => SUMMARIES[mode],
  form: { fields: { mode: { options: SUMMARIES } } },
});
