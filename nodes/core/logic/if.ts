import { z } from 'zod';
import { defineNode } from '@/model/node-definition';
import { rule } from '@/model/rule';
import { ruleInBrief } from '@/nodes/kit/summaries';

export const ifNode = defineNode({
  type: 'if',
  title: 'If',
  family: 'Logic',
  icon: 'split',
  description: 'Sends its input one way or the other. The step records the values of each comparison.',
  output: 'The input.',
  nature: 'pure',
  config: z.strictObject({ when: rule().describe('The rule that decides.') }),
  example: { when: { left: '{{ total }}', op: 'greaterThan', right: 50 } },
  ports: () => ['true', 'false'],
  bypassPort: 'false',
  keepsInputFields: true,
  summary: ({ when }) => ruleInBrief(when),
  form: { fields: { when: { label: 'Rule', description: '' } } },
});
