import { z } from 'zod';
import { fieldPath } from '@/model/fields';
import { defineNode } from '@/model/node-definition';

export const explodeNode = defineNode({
  type: 'explode',
  title: 'Explode',
  family: 'Data',
  icon: 'ungroup',
  description:
    'Turns a record that holds a list, such as an order with its lines, into one record for each element. It takes ' +
    'a record or a list of records. An empty list gives no records.',
  output: 'A list: the record once per element, with that element in the field.',
  nature: 'pure',
  config: z.strictObject({ field: fieldPath().describe('The field that holds the list.') }),
  example: { field: 'lines' },
  summary: ({ field }) => `One record for each of ${field}`,
  form: { fields: { field: { control: 'field', perItem: {} } } },
});
