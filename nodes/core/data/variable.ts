import { z } from 'zod';
import { identifier, valueTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';

export const variableNode = defineNode({
  type: 'variable',
  title: 'Set variable',
  family: 'Data',
  icon: 'variable',
  description:
    'Keeps a value for the rest of the run as `variables.name`. These steps run one at a time, so a counter is ' +
    'right even in a concurrent loop.',
  output: 'The input.',
  nature: 'pure',
  exclusive: true,
  config: z.strictObject({
    name: identifier().describe("The variable's name."),
    value: valueTemplate().describe('Its new value.'),
  }),
  example: { name: 'seen', value: '{{ (variables.seen ?? 0) + 1 }}' },
  keepsInputFields: true,
  summary: ({ name, value }) => `${name} = ${templateInBrief(value)}`,
});
