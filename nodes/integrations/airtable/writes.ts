import { z } from 'zod';
import { valueTemplate } from '@/model/fields';
import type { FormHint } from '@/model/form-hints';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';
import {
  COMMON,
  EXAMPLE_RECORD,
  EXAMPLE_TABLE,
  inTable,
  ofTable,
  recordId,
  TABLE_HINTS,
  typecast,
} from './fields';

const RECORD = '`{ id, createdTime, fields }`';
const DELETED = { id: EXAMPLE_RECORD.id, deleted: true };
const IN_TENS = 'They are sent ten at a time, and a failure says how many were done.';

const fields = z
  .record(z.string(), valueTemplate())
  .default({})
  .describe('A value for each field. Without any, the fields of the input.');

const FIELDS_HINTS: Record<string, FormHint> = {
  fields: { choices: ofTable('writableFields') },
  typecast: {},
};
const RECORDS_HINTS: Record<string, FormHint> = { ...TABLE_HINTS, records: { placeholder: 'The input' } };

export const createNode = defineNode({
  ...COMMON,
  type: 'airtable.create',
  title: 'Airtable: create a record',
  description: 'Adds one record to a table.',
  output: `${RECORD}.`,
  isSafeToRepeat: () => false,
  config: z.strictObject({ ...inTable, fields, typecast }),
  example: { ...EXAMPLE_TABLE, fields: { EPC: '{{ epc }}', Antenna: '{{ antenna }}' } },
  exampleOutput: () => EXAMPLE_RECORD,
  summary: ({ table }) => `Add to ${templateInBrief(table)}`,
  form: { fields: { ...TABLE_HINTS, ...FIELDS_HINTS } },
});

export const updateNode = defineNode({
  ...COMMON,
  type: 'airtable.update',
  title: 'Airtable: update a record',
  description: 'Changes some fields of one record, and leaves the others.',
  output: `${RECORD}.`,
  isSafeToRepeat: () => true,
  config: z.strictObject({ ...inTable, recordId, fields, typecast }),
  example: { ...EXAMPLE_TABLE, recordId: '{{ id }}', fields: { Status: 'Shipped' } },
  exampleOutput: () => EXAMPLE_RECORD,
  summary: ({ table }) => `Update in ${templateInBrief(table)}`,
  form: { fields: { ...TABLE_HINTS, recordId: {}, ...FIELDS_HINTS } },
});

export const deleteNode = defineNode({
  ...COMMON,
  type: 'airtable.delete',
  title: 'Airtable: delete a record',
  description: 'Deletes one record by its id.',
  output: '`{ id, deleted }`.',
  // A repeat would fail for want of the record.
  isSafeToRepeat: () => false,
  config: z.strictObject({ ...inTable, recordId }),
  example: { ...EXAMPLE_TABLE, recordId: '{{ id }}' },
  exampleOutput: () => DELETED,
  summary: ({ table }) => `Delete from ${templateInBrief(table)}`,
  form: { fields: TABLE_HINTS },
});

export const createManyNode = defineNode({
  ...COMMON,
  type: 'airtable.createMany',
  title: 'Airtable: create records',
  description: `Adds a list of records to a table. ${IN_TENS}`,
  output: `A list of ${RECORD}.`,
  isSafeToRepeat: () => false,
  config: z.strictObject({
    ...inTable,
    records: valueTemplate()
      .optional()
      .describe('A list, each `{ fields }` or the fields alone. Without it, the input.'),
    typecast,
  }),
  example: { ...EXAMPLE_TABLE, records: '{{ pallets }}' },
  exampleOutput: () => [EXAMPLE_RECORD],
  summary: ({ table }) => `Add all to ${templateInBrief(table)}`,
  form: { fields: RECORDS_HINTS },
});

export const updateManyNode = defineNode({
  ...COMMON,
  type: 'airtable.updateMany',
  title: 'Airtable: update records',
  description: `Changes some fields of each of a list of records, or creates those that are missing. ${IN_TENS}`,
  output: `A list of ${RECORD}.`,
  isSafeToRepeat: () => true,
  config: z.strictObject({
    ...inTable,
    records: valueTemplate()
      .optional()
      .describe(
        'A list, each `{ id, fields }` or the fields with an `id` among them. Without it, the input.',
      ),
    matchOn: z
      .array(z.string().min(1))
      .max(3)
      .default([])
      .describe('Records without an id are found by these fields, and created if none matches.'),
    typecast,
  }),
  example: { ...EXAMPLE_TABLE, records: '{{ pallets }}', matchOn: ['EPC'] },
  exampleOutput: () => [EXAMPLE_RECORD],
  summary: ({ table }) => `Update all in ${templateInBrief(table)}`,
  form: {
    fields: { ...RECORDS_HINTS, matchOn: { item: 'field', choices: ofTable('writableFields') } },
  },
});

export const deleteManyNode = defineNode({
  ...COMMON,
  type: 'airtable.deleteMany',
  title: 'Airtable: delete records',
  description: `Deletes a list of records. ${IN_TENS}`,
  output: 'A list of `{ id, deleted }`.',
  isSafeToRepeat: () => false,
  config: z.strictObject({
    ...inTable,
    recordIds: valueTemplate().describe('A list of ids or of records, or ids with commas between them.'),
  }),
  example: { ...EXAMPLE_TABLE, recordIds: '{{ records }}' },
  exampleOutput: () => [DELETED],
  summary: ({ table }) => `Delete all from ${templateInBrief(table)}`,
  form: { fields: { ...TABLE_HINTS, recordIds: { label: 'Record IDs' } } },
});
