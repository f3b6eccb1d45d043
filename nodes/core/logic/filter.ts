import { z } from 'zod';
import { defineNode } from '@/model/node-definition';
import { rule } from '@/model/rule';
import { ruleInBrief } from '@/nodes/kit/summaries';

export const filterNode = defineNode({
  type: 'filter',
  title: 'Filter',
  family: 'Logic',
  icon: 'funnel',
  description:
    'Lets the branch go on only if a rule holds; otherwise the branch ends, without an error. To keep some items of ' +
    "a list, use `transform`'s filter step.",
  output: 'The input.',
  nature: 'pure',
  config: z.strictObject({ when: rule().describe('The rule that must hold.') }),
  example: { when: 'rssi > -60' },
  keepsInputFields: true,
  choosesPortsFreely: () => true,
  summary: ({ when }) => `Only if ${ruleInBrief(when)}`,
  form: { fields: { when: { label: 'Rule' } } },
});
