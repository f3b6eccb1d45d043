import { z } from 'zod';
import { flag, textTemplate, valueTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import type { TaskSummary } from '@/model/tasks';
import { templateInBrief } from '@/nodes/kit/summaries';

export const SAMPLE_TASK: TaskSummary = {
  id: '019bc0e8-2c00-7000-8000-000000000000',
  name: 'Order 1042',
  point: 'Dock door 3',
  status: 'open',
  counts: { expected: 1, found: 0, missing: 1, unexpected: 0 },
};

export const taskCreateNode = defineNode({
  type: 'task.create',
  title: 'Create task',
  family: 'Devices',
  icon: 'clipboard-list',
  description:
    'Opens a [task](../guide/tasks.md), which checks the tags that are read at a logical point against those that are expected. ' +
    'A step that is repeated gives the same task.',
  output:
    '`{ id, name, point, status, counts }`, where `counts` is `{ expected, found, missing, unexpected }`.',
  nature: 'effect',
  reachesOut: true,
  // Its key finds the task that it has made.
  isSafeToRepeat: () => true,
  config: z.strictObject({
    point: textTemplate().min(1).describe('The name of a logical point, or of a reader.'),
    name: textTemplate().optional().describe("What people see it as, such as the order's number."),
    products: valueTemplate()
      .optional()
      .describe('A list of `{ gtin, quantity }`. Other fields are ignored.'),
    epcs: valueTemplate().optional().describe('A list of EPCs in hex.'),
    documents: valueTemplate()
      .optional()
      .describe('A list of `{ name, products, epcs }`, as for a load of several orders.'),
    autoComplete: flag(true, 'It completes as soon as nothing is missing.'),
    key: textTemplate()
      .optional()
      .describe(
        'Runs that give the same key get the same task, as when an order may arrive twice. If its point or tags differ, the step fails.',
      ),
  }),
  example: { point: 'Dock door 3', name: 'Order {{ number }}', products: '{{ lines }}' },
  exampleOutput: () => SAMPLE_TASK,
  summary: ({ point }) => `At ${templateInBrief(point)}`,
  form: {
    fields: {
      point: {
        label: 'Logical point',
        description: '',
        choices: { source: 'task.points', empty: 'There are no readers yet. Add one on the Devices page.' },
      },
      name: {},
      products: { label: 'Expected products', placeholder: '{{ lines }}' },
      epcs: { label: 'Expected EPCs' },
      documents: { advanced: true },
      autoComplete: { label: 'Complete by itself', advanced: true },
      key: { advanced: true },
    },
  },
});
