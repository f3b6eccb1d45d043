import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { createOrganization } from '@/domain/automation/onboarding/setup';
import { databaseUrlFor, withDatabase } from '@/runtime/installation/operator-database';
import { printJson, readText } from '../kit/io';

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
  const url = databaseUrlFor(data);
  const password = await readPassword();
  printJson(
    await withDatabase(url, (db) => createOrganization(db, { organizationName: name, email, password })),
  );
}
