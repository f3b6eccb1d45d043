import type { Readable } from 'node:stream';
import type postgres from 'postgres';
import { connectAlone } from '@/db/database';
import { COPY_SETTINGS } from '@/db/dump';
import { dropOwnObjects, loadDatabase } from '@/db/load';
import { countApplied, lockMigrations, type Migration, readMigrations } from '@/db/migrate';
import { RESTORED_FACT } from '@/domain/access/installation/facts';
import type { FileStore } from '@/domain/resources/files/file-store';
import { Refusal } from '@/model/errors';
import { MIGRATIONS_FOLDER } from '../machine/paths.mjs';
import { type Environment, readDatabaseUrl } from '../settings/settings';
import { openFileStore } from '../wiring/file-store';
import { ArchiveReader } from './archive';
import { fileOfEntry, MANIFEST, tableEntry } from './manifest';
import type { Backup } from './verify-backup';

async function refuseUnlessFree(
  tx: postgres.ReservedSql,
  known: Migration[],
  replace: boolean,
): Promise<void> {
  const users =
    await tx`select from pg_stat_activity where datname = current_database() and application_name = 'millrace'`;
  if (users.count > 0)
    throw new Refusal(
      'CONFLICT',
      'Millrace is using this database; stop every web server, worker and bridge first.',
    );
  const hasTables = (await countApplied(tx, known)) > 0;
  if (hasTables && !replace && (await tx`select from organizations limit 1`).count > 0)
    throw new Refusal(
      'CONFLICT',
      'This database holds an installation; name an empty one in DATABASE_URL, or add --replace to delete what it holds.',
    );
  if (hasTables) await dropOwnObjects(tx, known);
}

async function sizeOf(content: Readable): Promise<number> {
  let size = 0;
  for await (const chunk of content) size += chunk.length;
  return size;
}

/** A whole file that is there already is left alone, as the installation that has it may yet outlive this restore. */
async function loadFiles(tx: postgres.ReservedSql, archive: ArchiveReader, store: FileStore): Promise<void> {
  for (let entry = await archive.peek(); entry; entry = await archive.peek()) {
    const file = fileOfEntry(entry);
    if (!file) return;
    const present = await store.read(file);
    const isWhole =
      present &&
      (await tx`select from files where id = ${file.id} and size = ${await sizeOf(present)}`).count > 0;
    await (isWhole ? archive.skip(entry) : store.write(file, archive.read(entry)));
  }
}

/** In one transaction, which commits once the files are in place. So a fault leaves the database as it was. */
export async function loadBackup(
  { path, manifest }: Backup,
  env: Environment,
  replace: boolean,
  signal: AbortSignal,
): Promise<void> {
  const known = readMigrations(MIGRATIONS_FOLDER);
  await using archive = await ArchiveReader.open(path, signal);
  await using connection = await connectAlone(readDatabaseUrl(env), 'millrace restore');
  const { sql } = connection;
  await sql.unsafe(COPY_SETTINGS);
  await lockMigrations(sql);
  await refuseUnlessFree(sql, known, replace);
  await archive.skip(MANIFEST);
  await loadDatabase(sql, known, manifest, (table) => archive.read(tableEntry(table)));
  await loadFiles(sql, archive, openFileStore(env));
  await archive.end();
  await sql`insert into installation_facts values (${RESTORED_FACT}, ${manifest.createdAt}) on conflict do nothing`;
  await sql`commit`;
}
