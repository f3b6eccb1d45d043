import { z } from 'zod';
import { defineNode } from '@/model/node-definition';
import { displayName } from '@/model/process-file';
import { sampleInput } from '@/nodes/kit/trigger-sample';

export const failureTrigger = defineNode({
  type: 'trigger.failure',
  title: 'Process failed',
  family: 'Triggers',
  icon: 'siren',
  description:
    'Starts a run when a run of another process of the organization fails. If this run fails in turn, nothing more is started.',
  output:
    '`{ run { id, trigger, startedAt, failedAt, callerRunId }, process { id, name }, error { message, node, code }, input }`, with the files of the failed run.',
  nature: 'trigger',
  config: z.strictObject({
    processes: z
      .array(displayName())
      .max(1_000)
      .default([])
      .describe('The names of the processes to listen to. With none, it listens to all.'),
    sample: sampleInput(),
  }),
  example: { processes: ['Order tier'] },
  summary: ({ processes }) => `When ${processes.join(' or ') || 'any other process'} fails`,
  form: {
    fields: {
      processes: { item: 'process', control: 'process', description: 'With none, it listens to all.' },
    },
  },
});
