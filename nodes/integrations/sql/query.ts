import { z } from 'zod';
import type { JsonObject } from '@/lib/json';
import { connectionField } from '@/model/connection-fields';
import { choice } from '@/model/fields';
import type { FormHint } from '@/model/form-hints';
import { defineNode } from '@/model/node-definition';
import { SQL_CONNECTIONS } from './dialects/connections';
import { checkQuery, parametersField, queryField } from './text/query-field';
import { surelyOnlyReads } from './text/read-only';

export const databaseField = connectionField(SQL_CONNECTIONS).describe(
  'The [connection](../guide/databases.md) to the database.',
);

export const QUERY_HINT: FormHint = {
  code: { syntax: 'sql' },
  placeholder: 'SELECT name FROM customers WHERE id = {{ customerId }}',
};

export function queryInBrief(query: string): string {
  return query.trim().replace(/\s+/g, ' ');
}

export const sqlNode = defineNode({
  type: 'sql',
  title: 'SQL',
  family: 'Databases',
  icon: 'database',
  description:
    'Runs SQL on PostgreSQL, MySQL, SQL Server, Oracle or Snowflake. Each `{{ }}` and `:name` is sent as a value, ' +
    'apart from the SQL. Several statements run in one transaction.',
  output: '`{ rows, rowCount }`, `{ affectedRows }` or `{ value }`, as `returns` says.',
  nature: 'effect',
  reachesOut: true,
  isSafeToRepeat: ({ query }) => surelyOnlyReads(query),
  config: z
    .strictObject({
      connection: databaseField,
      query: queryField().describe('The SQL. After `IN`, a value may be a list.'),
      returns: choice(['rows', 'affected', 'scalar'])
        .default('rows')
        .describe('The rows, the count of those changed, or the first column of the first row.'),
      parameters: parametersField()
        .default({})
        .describe('The value for each `:name` or `@name` in the query.'),
    })
    .superRefine(checkQuery),
  example: { connection: 'ERP', query: 'SELECT sku, stock FROM products WHERE sku IN ({{ skus }})' },
  exampleOutput({ returns }): JsonObject {
    if (returns === 'rows') return { rows: [{}], rowCount: 1 };
    return returns === 'affected' ? { affectedRows: 1 } : { value: null };
  },
  summary: ({ query }) => queryInBrief(query),
  form: {
    fields: {
      connection: {},
      query: QUERY_HINT,
      returns: { options: { affected: 'Count of changed rows', scalar: 'One value' } },
    },
  },
});
