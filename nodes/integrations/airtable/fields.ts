import { connectionField } from '@/model/connection-fields';
import { flag, textTemplate } from '@/model/fields';
import type { ChoicesHint, FormHint } from '@/model/form-hints';
import { AIRTABLE_CONNECTIONS } from './connections';

// What the configs and forms of Airtable's nodes have in common.

/** The timeout leaves room for Airtable's pace, and for the half minute that it makes a hasty caller wait. */
export const COMMON = {
  family: 'Services',
  icon: 'table-2',
  nature: 'effect',
  reachesOut: true,
  timeoutSeconds: 300,
} as const;

export const inAccount = {
  connection: connectionField(AIRTABLE_CONNECTIONS).describe(
    'The [connection](../guide/databases.md#airtable) to Airtable.',
  ),
};

export const inBase = { ...inAccount, base: textTemplate().min(1).describe('The base, by its id.') };

export const inTable = { ...inBase, table: textTemplate().min(1).describe('The table, by its name or id.') };

export const recordId = textTemplate().min(1).describe('The id of the record, which begins with `rec`.');

export const typecast = flag(
  false,
  "Has Airtable convert text to each field's type, and add options that a select lacks.",
);

export const paging = {
  allPages: flag(true, 'Reads on to the end. Without it, one page is read.'),
  offset: textTemplate().optional().describe("Where to go on from: an earlier step's `offset`."),
};

export const PAGING_HINTS: Record<string, FormHint> = {
  allPages: { advanced: true },
  offset: { advanced: true },
};

export const BASE_HINTS: Record<string, FormHint> = {
  connection: {},
  base: {
    description: '',
    choices: {
      source: 'airtable.bases',
      dependsOn: ['connection'],
      empty: 'Give the connection access to a base, in Airtable.',
    },
  },
};

export const TABLE_HINTS: Record<string, FormHint> = {
  ...BASE_HINTS,
  table: { description: '', choices: { source: 'airtable.tables', dependsOn: ['connection', 'base'] } },
};

export function ofTable(what: 'fields' | 'writableFields' | 'views'): ChoicesHint {
  return { source: `airtable.${what}`, dependsOn: ['connection', 'base', 'table'] };
}

export const EXAMPLE_TABLE = { connection: 'Airtable', base: 'appWarehouse00001', table: 'Pallets' };
export const EXAMPLE_RECORD = {
  id: 'recExample0000001',
  createdTime: '2030-01-31T09:30:00.000Z',
  fields: {},
};
