import { z } from 'zod';
import { defineNode } from '@/model/node-definition';
import { sampleInput } from '@/nodes/kit/trigger-sample';

export const manualTrigger = defineNode({
  type: 'trigger.manual',
  title: 'Manual start',
  family: 'Triggers',
  icon: 'mouse-pointer-click',
  description: "Starts a run from the process's page, or by the `startRun` mutation.",
  output: 'The input that it was started with.',
  nature: 'trigger',
  config: z.strictObject({ sample: sampleInput() }),
  example: { sample: { id: 1, qty: 3 } },
  summary: () => 'When started by hand',
});
