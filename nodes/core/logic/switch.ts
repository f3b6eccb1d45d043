import { z } from 'zod';
import { compilePattern } from '@/expression/values/pattern';
import { messageOf } from '@/model/errors';
import { valueTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { ERROR_PORT } from '@/model/ports';
import { displayName } from '@/model/process-file';
import { rule } from '@/model/rule';
import { templateInBrief } from '@/nodes/kit/summaries';

export const FALLBACK_PORT = 'default';

const MODES = ['exact', 'contains', 'regex'] as const;

const switchCase = z.strictObject({
  port: displayName()
    .refine((port) => port !== ERROR_PORT, 'cannot be "error", which is the port for failures of this node')
    .describe('The port to leave by. Cases may share one.'),
  when: rule().optional().describe('The rule, or with `language: "jsonata"` a JSONata expression.'),
  value: valueTemplate()
    .optional()
    .describe("Instead of `when`: what to match the node's `value` against. `*` matches anything."),
  mode: z.enum(MODES).optional().describe("In place of the node's `mode`."),
});

export type SwitchCase = z.infer<typeof switchCase>;

const shape = z.strictObject({
  cases: z.array(switchCase).max(200).describe('Tried in order.'),
  language: z
    .enum(['expression', 'jsonata'])
    .default('expression')
    .describe('What each `when` is written in.'),
  value: valueTemplate().optional().describe('The one value that cases with a `value` are matched against.'),
  mode: z.enum(MODES).default('exact').describe('How those cases match.'),
});

function faultIn({ when, value, mode }: SwitchCase, config: z.infer<typeof shape>): string | undefined {
  if ((when === undefined) === (value === undefined)) return 'needs either when or value';
  if (config.language === 'jsonata')
    return typeof when === 'string' ? undefined : 'needs JSONata, as text, in when';
  if (value !== undefined && config.value === undefined)
    return 'has a value, so the node needs a value to match it against';
  if ((mode ?? config.mode) !== 'regex' || typeof value !== 'string' || value === '*' || value.includes('{{'))
    return undefined;
  try {
    compilePattern(value);
    return undefined;
  } catch (error) {
    return `cannot be used: ${messageOf(error)}`;
  }
}

export const switchNode = defineNode({
  type: 'switch',
  title: 'Switch',
  family: 'Logic',
  icon: 'signpost',
  description:
    'Sends its input by the port of the first case that matches, or else by `default`. Its ports are those that its cases name.',
  output: 'The input.',
  nature: 'pure',
  config: shape.superRefine((config, context) => {
    for (const [index, each] of config.cases.entries()) {
      const message = faultIn(each, config);
      if (message) context.addIssue({ code: 'custom', path: ['cases', index], message });
    }
  }),
  example: {
    cases: [
      { port: 'large', when: 'total > 1000' },
      { port: 'gold', when: 'customer.tier == "gold"' },
    ],
  },
  ports: ({ cases }) => [...new Set([...cases.map(({ port }) => port), FALLBACK_PORT])],
  bypassPort: FALLBACK_PORT,
  keepsInputFields: true,
  summary: ({ cases, value }) =>
    value === undefined
      ? cases.map(({ port }) => port).join(', ') || 'No cases'
      : `By ${templateInBrief(value)}`,
  form: {
    fields: {
      value: { label: 'Value to match', description: 'Needed only for cases that match by value.' },
      cases: {
        item: 'case',
        description: 'The first case that matches is taken. With none, the input leaves by `default`.',
        modes: [
          { label: 'By rule', fields: ['when'] },
          { label: 'By value', fields: ['value', 'mode'] },
        ],
        fields: {
          port: {},
          when: { label: 'Rule' },
          value: { description: '`*` matches anything.' },
          mode: { label: 'Match', placeholder: 'As the node says' },
        },
      },
      mode: { label: 'Values match', advanced: true, description: 'For cases that match by value.' },
      language: {
        label: 'Language of rules',
        advanced: true,
        description: 'What the rules are written in.',
        options: { jsonata: 'JSONata' },
      },
    },
  },
});
