import { z } from 'zod';
import { keysOf, withField } from '@/formats/field-path';
import { choice, fieldPath, wholeNumber } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { DEFAULT_PORT } from '@/model/ports';
import { DATA, withRecordField } from '@/model/shape';
import { REJECT_PORT } from '@/nodes/core/data/lookup';
import { changeRecords } from '@/nodes/kit/records';
import { databaseField, QUERY_HINT, queryInBrief } from './query';
import { checkQuery, parametersField, queryField } from './text/query-field';

export const enrichNode = defineNode({
  type: 'sql.enrich',
  title: 'Enrich from SQL',
  family: 'Databases',
  icon: 'database-zap',
  description:
    'Adds to a record, or to each of a list, the row that a query finds for it. Write the query for one record: ' +
    'those for many are sent together, and equal ones once.',
  output:
    'The record with its row, by `out`, or as it came, by `reject`. Of a list, `out` gets those that matched, and ' +
    '`reject` the others if there are any.',
  nature: 'effect',
  reachesOut: true,
  isSafeToRepeat: () => true,
  config: z
    .strictObject({
      connection: databaseField,
      query: queryField().describe('The SQL for one record, which is `$input` here.'),
      into: fieldPath().describe('The field that gets the row.'),
      take: choice(['first', 'all']).default('first').describe('With `all`, that field gets a list of rows.'),
      onMiss: choice(['reject', 'continue'])
        .default('reject')
        .describe(
          'With `continue`, a record without a row goes on, with nil or an empty list in that field.',
        ),
      parameters: parametersField()
        .default({})
        .describe('The value for each `:name` or `@name` in the query.'),
      batchSize: wholeNumber(1, 500).default(100).describe('The most records to ask about in one statement.'),
    })
    .superRefine(checkQuery),
  example: {
    connection: 'ERP',
    query: 'SELECT name, credit_limit FROM customers WHERE id = {{ customerId }}',
    into: 'customer',
  },
  ports: () => [DEFAULT_PORT, REJECT_PORT],
  choosesPortsFreely: () => true,
  outputShape: ({ into }, { input }) => withRecordField(input, keysOf(into), DATA),
  exampleOutput: ({ into, take }, input) =>
    changeRecords(input, 'input', (record) => withField(record, keysOf(into), take === 'all' ? [{}] : {})),
  summary: ({ into, query }) => `${into} from ${queryInBrief(query)}`,
  form: {
    fields: {
      connection: {},
      query: { ...QUERY_HINT, perItem: {} },
      into: { label: 'Put the row into' },
      take: { options: { first: 'The first row', all: 'All rows' } },
      onMiss: { label: 'If no row matches' },
      parameters: { perItem: {} },
      batchSize: { advanced: true },
    },
  },
});
