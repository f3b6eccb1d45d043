import { z } from 'zod';
import { isEmpty } from '@/expression/values/values';
import { isObject } from '@/lib/json';
import { textTemplate, valueTemplate } from '@/model/fields';
import { LIMITS } from '@/model/limits';
import { defineNode } from '@/model/node-definition';
import { madeFrom } from '@/model/shape';
import { templateInBrief } from '@/nodes/kit/summaries';

export const subprocessNode = defineNode({
  type: 'subprocess',
  title: 'Subprocess',
  family: 'Logic',
  icon: 'workflow',
  description:
    "Starts a run of another process's published version, whatever its trigger, and waits for its end. If that run " +
    `fails, so does this step; if this step is cancelled, so is that run. Calls nest at most ${LIMITS.subprocessDepth} deep.`,
  output: "That run's result.",
  nature: 'pause',
  worksInExpress: true,
  config: z.strictObject({
    process: textTemplate().min(1).describe("The process's name or id."),
    inputMapping: valueTemplate()
      .optional()
      .describe('Its input. Without it, or with `{}`, the input of this node.'),
    outputMapping: valueTemplate()
      .optional()
      .describe("This node's output, with that run's result as `$input`."),
    timeout: z
      .int()
      .min(1)
      .max(LIMITS.waitSeconds * 1000)
      .optional()
      .describe('Milliseconds after which that run is cancelled. Without it, no limit.'),
  }),
  example: {
    process: 'Reserve stock',
    inputMapping: { sku: '{{ sku }}' },
    outputMapping: { bin: '{{ location.bin }}' },
  },
  inputShapeAt: ([field], _config, { input }) => (field === 'outputMapping' ? madeFrom(input) : undefined),
  sendsInput: ({ inputMapping = null }) => isEmpty(inputMapping),
  // Only the other process knows its result.
  exampleOutput: ({ outputMapping }) =>
    Object.fromEntries(Object.keys(isObject(outputMapping) ? outputMapping : {}).map((name) => [name, null])),
  summary: ({ process }) => templateInBrief(process),
  form: {
    fields: {
      process: { control: 'process', description: 'Its published version runs.' },
      inputMapping: { label: 'Its input', description: 'Without it, the input of this node.' },
      outputMapping: { label: 'Output', placeholder: "That run's result" },
      timeout: {
        advanced: true,
        unit: 'milliseconds',
        description: 'That run is cancelled after this long. Without it, no limit.',
      },
    },
  },
});
