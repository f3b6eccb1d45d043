import { z } from 'zod';
import { keysOf } from '@/formats/field-path';
import { fieldPath, flag, valueTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { anyOf, listOf, nestedAt, recordsOf, type Shape, type ShapeContext } from '@/model/shape';

export const SET_TYPES = ['auto', 'string', 'number', 'boolean', 'json', 'array'] as const;

const setConfig = z
  .strictObject({
    fields: z
      .array(
        z.strictObject({
          name: z.string().min(1).max(200).describe('A name, or a dotted path.'),
          value: valueTemplate().describe('Its value.'),
          type: z.enum(SET_TYPES).default('auto').describe('What to convert the value to.'),
        }),
      )
      .optional()
      .describe('The fields to set.'),
    json: valueTemplate()
      .optional()
      .describe('Instead of `fields`: an object, or JSON as text, to merge in.'),
    include: z
      .union(
        [z.enum(['all', 'none']), z.array(fieldPath())],
        'must be "all", "none" or a list of field names',
      )
      .default('all')
      .describe("Which of the input's fields to keep."),
    remove: z.array(fieldPath()).default([]).describe('Fields to take out at the end.'),
    dotNotation: flag(true, 'Whether a dot in a name makes a nested field.'),
    ignoreTypeErrors: flag(false, 'Keeps a value as it is where it cannot be converted.'),
  })
  .refine(({ fields, json }) => !fields?.length || json === undefined, 'takes fields or json, but not both')
  .superRefine(({ fields = [], dotNotation }, context) => {
    for (const [index, { name }] of dotNotation ? fields.entries() : []) {
      for (const issue of fieldPath().safeParse(name).error?.issues ?? []) {
        context.addIssue({ code: 'custom', message: issue.message, path: ['fields', index, 'name'] });
      }
    }
  });

function outputShape(
  { fields = [], json, include, dotNotation }: z.infer<typeof setConfig>,
  { input, shapeOf }: ShapeContext,
): Shape {
  return anyOf(
    include === 'none' ? [] : input,
    json === undefined ? [] : shapeOf(json),
    ...fields.map(({ name, value, type }) => {
      const shape = shapeOf(value);
      return nestedAt(
        dotNotation ? keysOf(name) : [name],
        type === 'array' ? listOf(recordsOf(shape)) : shape,
      );
    }),
  );
}

export const setNode = defineNode({
  type: 'set',
  title: 'Set fields',
  family: 'Data',
  icon: 'pen-line',
  description:
    'Adds, changes and removes fields. Every value is worked out from the input, not from earlier fields.',
  output: 'The changed input.',
  nature: 'pure',
  config: setConfig,
  example: { fields: [{ name: 'total', value: '{{ qty * price }}' }], remove: ['price'] },
  outputShape,
  inputShapeAt: ([field], config, context) => (field === 'remove' ? outputShape(config, context) : undefined),
  summary({ fields = [], json, remove }) {
    if (fields.length > 0) return fields.map(({ name }) => name).join(', ');
    if (json !== undefined) return 'From JSON';
    return remove.length > 0 ? `Removes ${remove.join(', ')}` : 'Keeps fields';
  },
  form: {
    modes: [
      { label: 'Field by field', fields: ['fields'] },
      { label: 'From an object', fields: ['json'] },
    ],
    fields: {
      fields: {
        item: 'field',
        inline: true,
        fields: {
          name: { control: 'field', isWritten: true },
          value: {},
          type: {
            label: 'Convert to',
            options: {
              auto: 'As it is',
              string: 'Text',
              boolean: 'True or false',
              json: 'Object',
              array: 'List',
            },
          },
        },
      },
      json: { label: 'Object', control: 'longText', description: 'An object, or JSON as text, to merge in.' },
      include: {
        label: 'Keep from the input',
        item: 'kept field',
        control: 'field',
        options: { all: 'All fields', none: 'No fields' },
      },
      remove: { item: 'removed field', control: 'field' },
      dotNotation: { label: 'Dots make nested fields', advanced: true },
      ignoreTypeErrors: { advanced: true },
    },
  },
});
