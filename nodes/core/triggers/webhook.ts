import { z } from 'zod';
import { blockFields, checkBlockChoice, exampleOfChoice } from '@/formats/schemas/fields';
import { BODY_KINDS } from '@/lib/media-type';
import { defineNode } from '@/model/node-definition';
import { sampleInput } from '@/nodes/kit/trigger-sample';

export const webhookTrigger = defineNode({
  type: 'trigger.webhook',
  title: 'Webhook',
  family: 'Triggers',
  icon: 'webhook',
  description:
    "Starts a run when the process's webhook is called. `$request` has the call's headers and query.",
  output:
    'The body of the call, with its files. [Triggers](../guide/triggers.md) says how each kind is read.',
  nature: 'trigger',
  config: z
    .strictObject({
      contentType: z
        .enum(['auto', ...BODY_KINDS])
        .default('auto')
        .describe(
          "How the body is read. `auto` goes by the call's Content-Type; the others hold whatever it says.",
        ),
      ...blockFields('A body that does not fit it is refused with 422, and starts no run.'),
      sample: sampleInput(),
    })
    .superRefine(checkBlockChoice),
  example: { sample: { id: 1, qty: 3 } },
  exampleOutput: exampleOfChoice,
  summary: () => 'When the webhook is called',
  form: {
    fields: {
      contentType: {
        label: 'Read the body as',
        options: { auto: 'Its Content-Type says', json: 'JSON' },
        description: 'A fixed choice holds whatever the call says.',
      },
    },
  },
});
