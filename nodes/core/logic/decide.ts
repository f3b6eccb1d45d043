import { z } from 'zod';
import { valueTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { rule } from '@/model/rule';
import { anyOf } from '@/model/shape';

export const decideNode = defineNode({
  type: 'decide',
  title: 'Decide',
  family: 'Logic',
  icon: 'list-checks',
  description: 'A decision table: picks a value by rules, without branching.',
  output: "The first matching row's result, or nil.",
  nature: 'pure',
  config: z.strictObject({
    rows: z
      .array(
        z.strictObject({
          when: rule().optional().describe('Without it, the row always matches.'),
          result: valueTemplate().describe('What the node then puts out.'),
        }),
      )
      .max(1_000)
      .describe('Tried in order.'),
  }),
  example: { rows: [{ when: 'kg > 30', result: { carrier: 'freight' } }, { result: { carrier: 'parcel' } }] },
  outputShape: ({ rows }, { shapeOf }) => anyOf(...rows.map(({ result }) => shapeOf(result))),
  summary: ({ rows }) => `${rows.length} ${rows.length === 1 ? 'row' : 'rows'}`,
  form: {
    fields: {
      rows: {
        item: 'row',
        description: 'The first row that matches gives the result.',
        fields: { when: { label: 'If' }, result: { label: 'Result', description: '' } },
      },
    },
  },
});
