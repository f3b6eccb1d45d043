import { z } from 'zod';
import { choice, fieldPath } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { GENERATOR_NAMES } from './fakes';

const maskRule = z.strictObject({
  field: fieldPath().describe('A path. `items[].email` is that field of every item.'),
  mask: choice(['redact', 'null', 'variance', 'faker']).describe(
    '`redact` writes `***`, `null` writes nil, `variance` moves a number at random, and `faker` makes a value up.',
  ),
  varianceRange: z
    .number()
    .min(0)
    .max(Number.MAX_SAFE_INTEGER)
    .nullable()
    .optional()
    .describe(
      'How far a number may move either way. A whole number stays whole if this is whole, and numeric text stays ' +
        'text. Any other value, or any without a range, becomes `***` with a warning.',
    ),
  faker: z
    .string()
    .max(200)
    .nullable()
    .optional()
    .describe(
      'A generator, or text with generators in it, as in `#{person.firstName} of #{location.city}`. None, or an ' +
        `unknown one, writes \`***\` with a warning. They are ${GENERATOR_NAMES.map((name) => `\`${name}\``).join(', ')}.`,
    ),
});

export type MaskRule = z.infer<typeof maskRule>;

export const maskNode = defineNode({
  type: 'mask',
  title: 'Mask',
  family: 'Data',
  icon: 'eye-off',
  description:
    'Hides sensitive fields of a record, or of each in a list, from the nodes that follow. A field that is not there ' +
    'is not added. Earlier steps of the run still show the real values.',
  output: 'The masked input.',
  nature: 'pure',
  config: z.strictObject({ rules: z.array(maskRule).max(100).describe('What to hide, and how.') }),
  example: {
    rules: [
      { field: 'card', mask: 'redact' },
      { field: 'contacts[].email', mask: 'faker', faker: 'internet.email' },
    ],
  },
  keepsInputFields: true,
  summary: ({ rules }) => rules.map(({ field }) => field).join(', ') || 'Hides nothing',
  form: {
    fields: {
      rules: {
        item: 'rule',
        inline: true,
        perItem: {},
        fields: {
          field: { control: 'field' },
          mask: {
            options: {
              redact: 'Write ***',
              null: 'Write nil',
              variance: 'Vary the number',
              faker: 'Make a value up',
            },
          },
          varianceRange: { label: 'By up to', shownWhen: { field: 'mask', is: ['variance'] } },
          faker: {
            label: 'Generator',
            description: 'A generator, or text with generators in it, as in `#{person.firstName}`.',
            suggestions: GENERATOR_NAMES,
            shownWhen: { field: 'mask', is: ['faker'] },
          },
        },
      },
    },
  },
});
