import { z } from 'zod';
import { defineNode } from '@/model/node-definition';
import { sampleInput } from './sample';

export const webhookTrigger = defineNode({
  type: 'trigger.webhook',
  title: 'Webhook',
  family: 'Triggers',
  icon: 'webhook',
  description:
    "Starts a run when the process's webhook is called. `$request` has the call's headers and query.",
  output: 'The body of the call.',
  nature: 'trigger',
  config: z.strictObject({ sample: sampleInput() }),
  example: { sample: { id: 1, qty: 3 } },
  summary: () => 'When the webhook is called',
});
