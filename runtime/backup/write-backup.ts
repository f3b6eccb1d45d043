import type { Writable } from 'node:stream';
import type postgres from 'postgres';
import { connectAlone } from '@/db/database';
import { beginSnapshot, readRows } from '@/db/dump';
import { readMigrations } from '@/db/migrate';
import type { FileAddress, FileStore } from '@/domain/resources/files/file-store';
import { Refusal } from '@/model/errors';
import type { Installation } from '../installation/reach-installation';
import { MIGRATIONS_FOLDER, manifestIn, ROOT } from '../machine/paths.mjs';
import { readDatabaseUrl } from '../settings/settings';
import { openFileStore } from '../wiring/file-store';
import { type Entry, writeArchive } from './archive';
import { brokerPortIn, keysToCarry, keysWithinReach, pickKeys } from './keys';
import {
  countingRows,
  FORMAT,
  fileEntry,
  MANIFEST,
  type Manifest,
  type Totals,
  tableEntry,
} from './manifest';

export interface BackupOptions {
  withoutFiles?: boolean;
  withoutKeys?: boolean;
}

export interface Written extends Totals {
  /** Files that are listed in the database and whose bytes are gone. */
  missingFiles: number;
}

async function openSnapshot(
  sql: postgres.ReservedSql,
  { folder, env }: Installation,
  { withoutFiles, withoutKeys }: BackupOptions,
): Promise<Manifest> {
  // Read on both sides of the snapshot, since the master key may be rotated just then.
  const keysBefore = keysWithinReach(env);
  const createdAt = new Date().toISOString();
  const shape = await beginSnapshot(sql, readMigrations(MIGRATIONS_FOLDER));
  if (shape.migrations === 0)
    throw new Refusal('NOT_FOUND', 'Millrace has never used this database, so there is nothing to back up.');
  const masterKeyIds = (await sql`select distinct master_key_id as id from data_keys`).map(({ id }) => id);
  const master = pickKeys(masterKeyIds, [...keysBefore, ...keysWithinReach(env)]);
  if (!master && !withoutKeys)
    throw new Refusal(
      'BAD_INPUT',
      'The master key of the stored secrets is not at hand; set MILLRACE_MASTER_KEY, name the data folder with --data, or keep the key yourself and add --without-keys.',
    );
  return {
    format: FORMAT,
    version: manifestIn(ROOT).version,
    createdAt,
    ...shape,
    withFiles: !withoutFiles,
    masterKeyIds,
    brokerPort: brokerPortIn(folder),
    keys: master && !withoutKeys ? keysToCarry(master, folder, env) : undefined,
  };
}

/** Ends the snapshot, which would keep PostgreSQL from tidying up for as long as the files take. */
async function* filesOfSnapshot(sql: postgres.ReservedSql): AsyncGenerator<FileAddress> {
  // By way of JSON, as the first migration's table has no state.
  await sql`
    declare listed cursor with hold for
    select organization_id as "organizationId", id from files where to_jsonb(files) ->> 'state' is distinct from 'writing'`;
  await sql`commit`;
  for (;;) {
    const some = await sql.unsafe<FileAddress[]>('fetch 1000 from listed');
    if (some.length === 0) return;
    yield* some;
  }
}

/** A file never changes, so it need not be copied at the snapshot's moment. It can only have been deleted since. */
async function* fileEntries(
  sql: postgres.ReservedSql,
  store: FileStore,
  written: Written,
): AsyncGenerator<Entry> {
  for await (const file of filesOfSnapshot(sql)) {
    const content = await store.read(file);
    if (content) {
      written.files += 1;
      yield { name: fileEntry(file), content };
    } else written.missingFiles += (await sql`select from files where id = ${file.id}`).count;
  }
  if (written.missingFiles > 0 && written.files === 0)
    throw new Refusal(
      'NOT_FOUND',
      'None of the stored files was found; set MILLRACE_FILES as the servers have it, or add --without-files.',
    );
}

/** It migrates nothing, so a new release can back an installation up before it upgrades it. */
export async function writeBackup(
  installation: Installation,
  output: Writable,
  options: BackupOptions,
  signal: AbortSignal,
): Promise<{ manifest: Manifest; written: Written }> {
  const store = openFileStore(installation.env);
  await using connection = await connectAlone(readDatabaseUrl(installation.env), 'millrace backup');
  const { sql } = connection;
  const manifest = await openSnapshot(sql, installation, options);
  const written = { rows: 0, files: 0, missingFiles: 0 };

  async function* entries(): AsyncGenerator<Entry> {
    yield { name: MANIFEST, content: [Buffer.from(JSON.stringify(manifest))] };
    for (const table of manifest.tables)
      yield { name: tableEntry(table), content: countingRows(await readRows(sql, table), written) };
    if (manifest.withFiles) yield* fileEntries(sql, store, written);
  }
  await writeArchive(entries(), output, signal);
  return { manifest, written };
}
