import { z } from 'zod';
import { textTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';

export const failNode = defineNode({
  type: 'fail',
  title: 'Fail',
  family: 'Logic',
  icon: 'octagon-x',
  description: 'Fails on purpose. The nearest `try` catches it like any other failure.',
  output: 'Nothing.',
  nature: 'pure',
  config: z.strictObject({
    message: textTemplate().min(1).describe('What went wrong.'),
    code: textTemplate().default('FAILED').describe('A short name for the failure, for `$error.code`.'),
  }),
  example: { message: 'Order {{ id }} has no lines.', code: 'EMPTY_ORDER' },
  summary: ({ message }) => templateInBrief(message),
});
