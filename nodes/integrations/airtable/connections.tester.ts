import { randomUUID } from 'node:crypto';
import { type ConnectionTester, defineTester, type TesterContext } from '@/model/connection-type';
import { type Airtable, call } from './api';
import { readBases } from './bases';
import { AIRTABLE_CONNECTIONS, type AirtableFields } from './connections';

function airtableOf({ fields, accessToken, network, signal }: TesterContext<AirtableFields>): Airtable {
  return { connection: { id: randomUUID(), fields, accessToken }, network, signal };
}

async function test(context: TesterContext<AirtableFields>): Promise<string> {
  const { length } = (await readBases(airtableOf(context))).items;
  return `Airtable lets it reach ${length} ${length === 1 ? 'base' : 'bases'}.`;
}

/** Airtable tells the address only to an integration that has a further scope, which we do not ask for. */
async function accountName(context: TesterContext<AirtableFields>): Promise<string> {
  const { email, id } = await call(airtableOf(context), { method: 'GET', path: ['meta', 'whoami'] });
  return String(email ?? `Airtable user ${id}`);
}

export const airtableTesters: ConnectionTester[] = AIRTABLE_CONNECTIONS.map((type) =>
  defineTester<AirtableFields>(type, test, accountName),
);
