import { z } from 'zod';
import { keysOf } from '@/formats/field-path';
import { choice, fieldOrTemplate, fieldPath, valueTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { DEFAULT_PORT } from '@/model/ports';
import { itemsOf, withRecordField } from '@/model/shape';
import { templateInBrief } from '@/nodes/kit/summaries';

export const REJECT_PORT = 'reject';

export const lookupNode = defineNode({
  type: 'lookup',
  title: 'Look up',
  family: 'Data',
  icon: 'table-properties',
  description:
    'Adds to a record, or to each of a list, the first row of a reference list that has the same key. Keys match as ' +
    'with `==`, so 7 finds "7" but "007" does not; nil matches nothing.',
  output:
    'The record with its row, by `out`, or as it came, by `reject`. Of a list, `out` gets those that matched, and ' +
    '`reject` the others if there are any.',
  nature: 'pure',
  config: z.strictObject({
    reference: valueTemplate().describe('The list of rows to look in.'),
    key: fieldOrTemplate().describe(
      "The record's key: a field's name, or a template in which `$input` is the record.",
    ),
    referenceKey: fieldOrTemplate()
      .optional()
      .describe("A row's key, in the same way. Without it, as `key`."),
    into: fieldPath().describe('The field that gets the row.'),
    onMiss: choice(['reject', 'continue'])
      .default('reject')
      .describe('With `continue`, a record without a row goes on, with nil in that field.'),
  }),
  example: { reference: '{{ $trigger.products }}', key: 'sku', referenceKey: 'code', into: 'product' },
  ports: () => [DEFAULT_PORT, REJECT_PORT],
  choosesPortsFreely: () => true,
  outputShape: ({ into, reference }, { input, shapeOf }) =>
    withRecordField(input, keysOf(into), itemsOf(shapeOf(reference))),
  summary: ({ key, into }) => `${into} by ${templateInBrief(key)}`,
  form: {
    fields: {
      reference: { label: 'Reference list' },
      key: { control: 'field', perItem: {} },
      referenceKey: { control: 'field', perItem: { of: 'reference' } },
      into: { label: 'Put the row into' },
      onMiss: { label: 'If no row matches' },
    },
  },
});
