import { z } from 'zod';
import { choice, numberTemplate, textTemplate, wholeNumber } from '@/model/fields';
import { LIMITS } from '@/model/limits';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';
import {
  BASE_HINTS,
  COMMON,
  EXAMPLE_RECORD,
  EXAMPLE_TABLE,
  inAccount,
  inBase,
  inTable,
  ofTable,
  PAGING_HINTS,
  paging,
  recordId,
  TABLE_HINTS,
} from './fields';
import { formulaFault } from './formula';

const MAX_FORMULA_LENGTH = 16_000;

export const basesNode = defineNode({
  ...COMMON,
  type: 'airtable.bases',
  title: 'Airtable: list bases',
  description: 'Lists the bases that the connection can reach.',
  output: '`{ bases, offset }`. Each base is `{ id, name, permissionLevel }`.',
  isSafeToRepeat: () => true,
  config: z.strictObject({ ...inAccount, ...paging }),
  example: { connection: 'Airtable' },
  exampleOutput: () => ({
    bases: [{ id: EXAMPLE_TABLE.base, name: '', permissionLevel: 'create' }],
    offset: null,
  }),
  summary: ({ connection }) => `Bases of ${connection}`,
  form: { fields: { connection: {}, ...PAGING_HINTS } },
});

export const schemaNode = defineNode({
  ...COMMON,
  type: 'airtable.schema',
  title: "Airtable: get a base's schema",
  description: 'Gets the tables of a base, with their fields and views.',
  output: '`{ tables }`, as Airtable gives them.',
  isSafeToRepeat: () => true,
  config: z.strictObject(inBase),
  example: { connection: EXAMPLE_TABLE.connection, base: EXAMPLE_TABLE.base },
  exampleOutput: () => ({ tables: [{}] }),
  summary: () => 'Tables and fields',
  form: { fields: BASE_HINTS },
});

export const listNode = defineNode({
  ...COMMON,
  type: 'airtable.list',
  title: 'Airtable: list records',
  description:
    'Finds the records of a table, page after page. Airtable leaves out fields that are empty or false.',
  output:
    '`{ records, offset }`. Each record is `{ id, createdTime, fields }`. `offset` is nil after the last page.',
  isSafeToRepeat: () => true,
  config: z.strictObject({
    ...inTable,
    formula: textTemplate()
      .max(MAX_FORMULA_LENGTH, { abort: true })
      .superRefine((source, context) => {
        const message = formulaFault(source);
        if (message) context.addIssue({ code: 'custom', message });
      })
      .optional()
      .describe('Only records for which this Airtable formula holds. Each `{{ }}` in it stays a value.'),
    fields: z.array(z.string().min(1)).default([]).describe('The fields to get. Without any, all.'),
    view: textTemplate().optional().describe('Only the records of this view, in its order.'),
    sort: z
      .array(z.strictObject({ field: z.string().min(1), direction: choice(['asc', 'desc']).default('asc') }))
      .default([])
      .describe('The fields to sort by, each `{ field, direction }`.'),
    maxRecords: numberTemplate(1, LIMITS.listItems).optional().describe('The most records to get in all.'),
    pageSize: wholeNumber(1, 100).default(100).describe('Records in one page.'),
    ...paging,
  }),
  example: { ...EXAMPLE_TABLE, formula: '{Status} = {{ status }}' },
  exampleOutput: () => ({ records: [EXAMPLE_RECORD], offset: null }),
  summary: ({ table, formula }) => [templateInBrief(table), formula].filter(Boolean).join(' where '),
  form: {
    fields: {
      ...TABLE_HINTS,
      formula: { control: 'longText', placeholder: '{Status} = {{ status }}' },
      fields: { item: 'field', choices: ofTable('fields') },
      view: { choices: ofTable('views'), placeholder: 'None' },
      sort: {
        item: 'sort field',
        description: '',
        inline: true,
        fields: {
          field: { choices: ofTable('fields') },
          direction: { options: { asc: 'Ascending', desc: 'Descending' } },
        },
      },
      maxRecords: { label: 'Most records' },
      pageSize: { advanced: true },
      ...PAGING_HINTS,
    },
  },
});

export const getNode = defineNode({
  ...COMMON,
  type: 'airtable.get',
  title: 'Airtable: get a record',
  description: 'Gets one record by its id.',
  output: '`{ id, createdTime, fields }`.',
  isSafeToRepeat: () => true,
  config: z.strictObject({ ...inTable, recordId }),
  example: { ...EXAMPLE_TABLE, recordId: '{{ id }}' },
  exampleOutput: () => EXAMPLE_RECORD,
  summary: ({ table, recordId: id }) => `${templateInBrief(id)} of ${templateInBrief(table)}`,
  form: { fields: TABLE_HINTS },
});
