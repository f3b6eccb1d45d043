import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MIGRATIONS_FOLDER } from '@/runtime/machine/paths.mjs';
import { emptyDatabase, queryAt } from '@/testing/backups';
import { scratchFolder } from '@/testing/server-process';
import { migrateDatabase, readMigrations } from './migrate';

const scratch = scratchFolder('migrations');
const KNOWN = readMigrations(MIGRATIONS_FOLDER).length;

/** The migrations of a build that has these as well. */
function laterBuild(...scripts) {
  const folder = join(scratch, crypto.randomUUID());
  cpSync(MIGRATIONS_FOLDER, folder, { recursive: true });
  const journal = JSON.parse(readFileSync(join(folder, 'meta/_journal.json'), 'utf8'));
  for (const [index, script] of scripts.entries()) {
    journal.entries.push({ when: 9e12 + script.length, tag: `later_${index}` });
    writeFileSync(join(folder, `later_${index}.sql`), script);
  }
  writeFileSync(join(folder, 'meta/_journal.json'), JSON.stringify(journal));
  return folder;
}

const applied = async (DATABASE_URL) =>
  (await queryAt({ DATABASE_URL }, 'select from drizzle.__drizzle_migrations')).count;

test('roles that start together on an empty database apply each migration once', async () => {
  const url = await emptyDatabase();
  await Promise.all(Array.from({ length: 5 }, () => migrateDatabase(url, MIGRATIONS_FOLDER)));
  expect(await applied(url)).toBe(KNOWN);
});

test('an upgrade that fails changes nothing, and after one that works, other builds refuse the database', async () => {
  const url = await emptyDatabase();
  const addTable = 'create table pallets ()';
  await migrateDatabase(url, MIGRATIONS_FOLDER);
  await expect(migrateDatabase(url, laterBuild(addTable, 'select 1 / 0'))).rejects.toThrow(
    'division by zero',
  );
  expect(await applied(url)).toBe(KNOWN);

  await migrateDatabase(url, laterBuild(addTable));
  await expect(migrateDatabase(url, MIGRATIONS_FOLDER)).rejects.toThrow('A newer version of Millrace');
  await expect(migrateDatabase(url, laterBuild('create table boxes ()'))).rejects.toThrow(
    'A build with other migrations',
  );
  expect(await applied(url)).toBe(KNOWN + 1);
});
