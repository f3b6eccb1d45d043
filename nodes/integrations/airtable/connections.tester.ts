import { randomUUID } from 'node:crypto';
import {
  type ConnectionTester,
  defineTester,
  type TesterContext,
  type WithSingletons,
} from '@/model/connection-type';
import { type Airtable, call } from './api';
import { readBases } from './bases';
import { AIRTABLE_CONNECTIONS, type AirtableFields } from './connections';

type Context = WithSingletons<TesterContext<AirtableFields>>;

function airtableOf({ fields, accessToken, network, singletons, signal }: Context): Airtable {
  return { connection: { id: randomUUID(), fields, accessToken }, network, singletons, signal };
}

async function test(context: Context): Promise<string> {
  const { length } = (await readBases(airtableOf(context))).items;
  return `Airtable lets it reach ${length} ${length === 1 ? 'base' : 'bases'}.`;
}

/** Airtable tells the address only to an integration that has a further scope, which we do not ask for. */
async function accountName(context: Context): Promise<string> {
  const { email, id } = await call(airtableOf(context), { method: 'GET', path: ['meta', 'whoami'] });
  return String(email ?? `Airtable user ${id}`);
}

export const airtableTesters: ConnectionTester[] = AIRTABLE_CONNECTIONS.map((type) =>
  defineTester<AirtableFields>(type, test, accountName),
);
