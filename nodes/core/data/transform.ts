import { z } from 'zod';
import { jsonataSource, valueTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';
import { inputShapeAt, outputShape } from './transform-shapes';
import { transformStep } from './transform-steps';

export const transformNode = defineNode({
  type: 'transform',
  title: 'Transform',
  family: 'Data',
  icon: 'shuffle',
  description:
    'Reshapes data by a list of steps, a template or JSONata. In a step, `$input` is the item. `filter`, `sort` and ' +
    '`slice` need a list; the other steps take a record or a list of records.',
  output: 'The result.',
  nature: 'pure',
  config: z
    .strictObject({
      input: valueTemplate().optional().describe("What to start from. Without it, the node's input."),
      steps: z.array(transformStep).max(50).optional().describe('Done in order.'),
      template: valueTemplate()
        .optional()
        .describe('Instead of `steps`: the result. JSON written as text is filled in safely, and parsed.'),
      jsonata: jsonataSource()
        .optional()
        .describe('Instead of `steps`: a [JSONata](expressions.md#jsonata) expression.'),
    })
    .refine(
      ({ steps, template, jsonata }) =>
        [steps?.[0], template, jsonata].filter((given) => given !== undefined).length <= 1,
      'takes only one of steps, template and jsonata',
    )
    .refine((config) => Object.keys(config).length > 0, 'needs steps, a template or jsonata'),
  example: {
    input: '{{ $input.lines }}',
    steps: [
      { op: 'filter', when: 'qty > 0' },
      { op: 'sort', by: [{ field: 'qty', desc: true }] },
      { op: 'project', keep: ['sku', 'qty'] },
    ],
  },
  outputShape,
  inputShapeAt,
  summary({ steps = [], template, jsonata }) {
    if (template !== undefined) return templateInBrief(template);
    return jsonata ?? (steps.map(({ op }) => op).join(', ') || 'No steps');
  },
  form: {
    modes: [
      { label: 'Steps', fields: ['steps'] },
      { label: 'Template', fields: ['template'] },
      { label: 'JSONata', fields: ['jsonata'] },
    ],
    fields: {
      input: { label: 'Start from', placeholder: 'The input' },
      steps: {
        item: 'step',
        perItem: { of: 'input' },
        options: {
          slice: 'Slice',
          project: 'Field choice',
          compute: 'Computed field',
          literal: 'Fixed field',
          age: 'Age',
        },
        modes: [
          { label: 'First', fields: ['first'] },
          { label: 'Last', fields: ['last'] },
          { label: 'Range', fields: ['skip', 'take'] },
        ],
        fields: {
          when: { label: 'Rule', description: '' },
          by: {
            label: 'Sort by',
            item: 'key',
            inline: true,
            fields: { field: { control: 'field' }, desc: { label: 'Descending' } },
          },
          first: { label: 'How many' },
          last: { label: 'How many', description: 'This many from the end.' },
          skip: { description: 'Leaves out this many from the start.' },
          take: { description: 'Then keeps at most this many.' },
          keep: { item: 'kept field', control: 'field' },
          drop: { item: 'dropped field', control: 'field' },
          rename: { item: 'renaming', inline: true, description: '', fields: { from: { control: 'field' } } },
          field: { control: 'field', isWritten: true },
          from: { label: 'Date', control: 'field' },
        },
      },
      template: {
        control: 'longText',
        description: 'The result. JSON written as text is filled in safely, and parsed.',
      },
      jsonata: { label: 'JSONata expression', description: '' },
    },
  },
});
