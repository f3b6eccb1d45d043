import { z } from 'zod';
import { defineNode } from '@/model/node-definition';

export const tryNode = defineNode({
  type: 'try',
  title: 'Try',
  family: 'Logic',
  icon: 'shield',
  description:
    'Runs its `try` body. A failure there goes to `catch`, whose input is `$error`; with no `catch` edge it goes on ' +
    'upward. `finally` runs last whatever happened, even when the run is cancelled.',
  output: 'By `done`: the result of `try`, or of `catch` if that ran.',
  nature: 'pure',
  owns: 'try',
  config: z.strictObject({}),
  example: {},
  summary: () => 'Handles failures',
});
