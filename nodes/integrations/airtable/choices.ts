import type { JsonObject } from '@/lib/json';
import {
  type Choice,
  type ConnectionChoiceContext,
  type ConnectionChoiceSource,
  defineConnectionChoices,
} from '@/model/choices';
import { StepError } from '@/model/errors';
import { type Airtable, listIn } from './api';
import { baseIdIn, readBases, readTables } from './bases';
import { AIRTABLE_CONNECTIONS, type AirtableFields } from './connections';

type Given = ConnectionChoiceContext<AirtableFields>['given'];

const COMPUTED_TYPES = [
  'aiText',
  'autoNumber',
  'button',
  'count',
  'createdBy',
  'createdTime',
  'externalSyncSource',
  'formula',
  'lastModifiedBy',
  'lastModifiedTime',
  'multipleLookupValues',
  'rollup',
];

function source(
  name: string,
  list: (airtable: Airtable, given: Given) => Promise<Choice[]>,
): ConnectionChoiceSource {
  return defineConnectionChoices({
    name: `airtable.${name}`,
    permission: 'process:write',
    connectionTypes: AIRTABLE_CONNECTIONS,
    list: ({ connection, services: { network, singletons }, signal, given }) =>
      list({ connection, network, singletons, signal }, given),
  });
}

/** A process file is read by people, so it holds names. */
function byName({ name, type }: JsonObject): Choice {
  const detail =
    typeof type === 'string' ? type.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`) : undefined;
  return { value: String(name), detail };
}

async function partsOfTable(
  airtable: Airtable,
  { base = '', table }: Given,
  part: 'fields' | 'views',
): Promise<JsonObject[]> {
  const found = (await readTables(airtable, baseIdIn(base))).find(
    ({ id, name }) => id === table || name === table,
  );
  if (!found) throw new StepError('AIRTABLE', `This base has no table "${table ?? ''}".`);
  return listIn(found, part);
}

export const airtableChoices: ConnectionChoiceSource[] = [
  source('bases', async (airtable) =>
    (await readBases(airtable)).items.map(({ id, name }) => ({ value: String(id), label: String(name) })),
  ),
  source('tables', async (airtable, { base = '' }) =>
    (await readTables(airtable, baseIdIn(base))).map(byName),
  ),
  source('fields', async (airtable, given) => (await partsOfTable(airtable, given, 'fields')).map(byName)),
  source('writableFields', async (airtable, given) =>
    (await partsOfTable(airtable, given, 'fields'))
      .filter(({ type }) => !COMPUTED_TYPES.includes(String(type)))
      .map(byName),
  ),
  source('views', async (airtable, given) => (await partsOfTable(airtable, given, 'views')).map(byName)),
];
