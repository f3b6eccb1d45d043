import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { openDatabase } from '@/db/database';
import { createOrganization } from '@/domain/identity/organizations';
import { printJson, readText } from '../io';
import { prepareDatabase } from '../prepare-database';
import { readDatabaseUrl } from '../settings';
import { databaseOfRunning } from '../supervisor/data-folder';

async function readPassword(): Promise<string> {
  if (!process.stdin.isTTY) return (await readText('-')).replace(/\r?\n$/, '');
  process.stderr.write('Password: ');
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  using prompt = createInterface({ input: process.stdin, output: unseen, terminal: true });
  const password = await prompt.question('');
  process.stderr.write('\n');
  return password;
}

export async function orgCreate({
  name,
  email,
  data,
}: {
  name: string;
  email: string;
  data: string;
}): Promise<void> {
  const url = process.env.DATABASE_URL ? readDatabaseUrl(process.env) : databaseOfRunning(data);
  const password = await readPassword();
  await prepareDatabase(url);
  const db = openDatabase(url);
  printJson(
    await createOrganization(db, { organizationName: name, email, password }).finally(() => db.close()),
  );
}
