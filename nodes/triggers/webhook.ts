import { z } from 'zod';
import { defineNode } from '@/model/node-definition';

export const webhookTrigger = defineNode({
  type: 'trigger.webhook',
  title: 'Webhook',
  family: 'Triggers',
  icon: 'webhook',
  description:
    "Starts a run when the process's webhook is called. `$request` has the call's headers and query.",
  output: 'The body of the call.',
  nature: 'trigger',
  config: z.strictObject({}),
  example: {},
  summary: () => 'When the webhook is called',
});
