import { z } from 'zod';
import { flag, numberTemplate, textTemplate } from '@/model/fields';
import { LIMITS } from '@/model/limits';
import { defineNode } from '@/model/node-definition';
import type { TaskReport } from '@/model/tasks';
import { SAMPLE_TASK } from './create';

const DAY_SECONDS = 24 * 60 * 60;

const SAMPLE_REPORT: TaskReport = {
  ...SAMPLE_TASK,
  status: 'completed',
  counts: { expected: 1, found: 1, missing: 0, unexpected: 0 },
  found: ['3074257BF7194E4000001A85'],
  missing: [],
  unexpected: [],
};

export const taskAwaitNode = defineNode({
  type: 'task.await',
  title: 'Await task',
  family: 'Devices',
  icon: 'clipboard-check',
  description:
    'Holds the run until a [task](../guide/tasks.md) is completed or cancelled, or the time is up.',
  output:
    'As `task.create`, and also `found` and `unexpected`, which are lists of EPCs, and `missing`, a list of `{ document, epc, gtin, quantity }`.',
  nature: 'pause',
  config: z.strictObject({
    task: textTemplate()
      .min(1)
      .default('{{ id }}')
      .describe("The task's id. The default suits a node just after `task.create`."),
    timeoutSeconds: numberTemplate(1, LIMITS.waitSeconds)
      .default(DAY_SECONDS)
      .describe('When to leave by `timeout`.'),
    leaveOpen: flag(
      false,
      'The task stays open when the time is up or the run is cancelled. Otherwise it is cancelled then.',
    ),
  }),
  example: { timeoutSeconds: 3600 },
  exampleOutput: () => SAMPLE_REPORT,
  ports: () => ['completed', 'timeout', 'cancelled'],
  // Nothing has been checked when the node is disabled or has failed.
  bypassPort: 'cancelled',
  summary: () => 'Until the task is complete',
  form: {
    fields: {
      task: {},
      timeoutSeconds: { label: 'Time to complete', unit: 'seconds' },
      leaveOpen: { label: 'Leave the task open', advanced: true },
    },
  },
});
