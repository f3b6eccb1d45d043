import { z } from 'zod';
import { ianaName } from '@/lib/time-zones';
import { choice, textTemplate, valueTemplate } from '@/model/fields';
import type { ChoicesHint } from '@/model/form-hints';
import { defineNode } from '@/model/node-definition';
import { isTimeZone } from '@/nodes/core/triggers/cron';
import { templateInBrief } from '@/nodes/kit/summaries';
import { CONVENTION_FIELDS, CONVENTION_HINTS } from '@/nodes/kit/written-fields';
import { databaseField } from './query';

const COLUMNS: ChoicesHint = { source: 'sql.columns', dependsOn: ['connection', 'table'] };

export const insertNode = defineNode({
  type: 'sql.insert',
  title: 'Insert into a table',
  family: 'Databases',
  icon: 'between-horizontal-end',
  description:
    'Writes a record, or a list of them, to a table: each field to the column of its name. Either all are written ' +
    'or none is. A column that a record lacks gets its default. Text is read as the type of its column, as in `table.read`.',
  output: '`{ rowCount }`, the number of records, whether each was inserted, updated or skipped.',
  nature: 'effect',
  reachesOut: true,
  isSafeToRepeat: ({ onConflict }) => onConflict !== 'fail',
  config: z.strictObject({
    connection: databaseField,
    table: textTemplate().min(1).describe('Its name, or `schema.name`.'),
    rows: valueTemplate().optional().describe('A record or a list of records. Without it, the input.'),
    columns: z
      .record(z.string(), valueTemplate())
      .default({})
      .describe(
        'A value for each column, in which `$input` is the record. Without any, the fields by their names.',
      ),
    onConflict: choice(['fail', 'update', 'skip'])
      .default('fail')
      .describe('What to do with a record whose key is already in the table.'),
    key: z
      .array(z.string().min(1))
      .default([])
      .describe('The columns that tell whether a row is there. Without any, the primary key.'),
    extraFields: choice(['fail', 'ignore'])
      .default('fail')
      .describe('What to do with a field that has no column.'),
    ...CONVENTION_FIELDS,
    timezone: z
      .string()
      .overwrite(ianaName)
      .refine(isTimeZone, 'must be a time zone, such as Europe/Berlin')
      .optional()
      .describe('The zone of the times that have no offset, in the table and in the records.'),
  }),
  example: { connection: 'ERP', table: 'order_lines', rows: '{{ lines }}', onConflict: 'update' },
  sendsInput: ({ rows, columns }) => rows === undefined && Object.keys(columns).length === 0,
  exampleOutput: () => ({ rowCount: 1 }),
  summary: ({ table, onConflict }) =>
    `${onConflict === 'update' ? 'Upsert' : 'Insert'} into ${templateInBrief(table)}`,
  form: {
    fields: {
      connection: {},
      table: {
        choices: { source: 'sql.tables', dependsOn: ['connection'], empty: 'This user can see no tables.' },
      },
      rows: { placeholder: 'The input' },
      columns: { choices: COLUMNS, perItem: { of: 'rows' } },
      onConflict: { label: 'If the row exists', options: { update: 'Update it', skip: 'Leave it as it is' } },
      key: { item: 'column', choices: COLUMNS, shownWhen: { field: 'onConflict', is: ['update', 'skip'] } },
      extraFields: { label: 'If a field has no column', options: { ignore: 'Leave it out' } },
      ...CONVENTION_HINTS,
      timezone: { label: 'Time zone', control: 'timezone', advanced: true },
    },
  },
});
