import { text } from 'node:stream/consumers';
import { readMigrations } from '@/db/migrate';
import { Refusal } from '@/model/errors';
import { cannotRead } from '../cannot-read';
import { MIGRATIONS_FOLDER } from '../machine/paths.mjs';
import { ArchiveReader, beginsWithEntry, Damage } from './archive';
import {
  countingRows,
  FORMAT,
  fileOfEntry,
  MANIFEST,
  type Manifest,
  manifestSchema,
  type Totals,
  tableEntry,
} from './manifest';

export interface Backup {
  path: string;
  manifest: Manifest;
  totals: Totals;
}

function parsed(json: string): Partial<Manifest> | undefined {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

async function readManifest(archive: ArchiveReader, name: string): Promise<Manifest> {
  const given = parsed(await text(archive.read(MANIFEST)));
  // Before its shape is looked at, which a later release may have changed.
  if (Number(given?.format) > FORMAT || Number(given?.migrations) > readMigrations(MIGRATIONS_FOLDER).length)
    throw new Refusal(
      'CONFLICT',
      `${name} was made by a newer Millrace (${given?.version}); upgrade to that version to restore it.`,
    );
  const { data } = manifestSchema.safeParse(given);
  if (!data) throw new Damage('its list of contents cannot be read');
  return data;
}

/** Reads a backup through, so that a restore can refuse it before anything is changed. `name` is for messages. */
export async function verifyBackup(path: string, name: string, signal: AbortSignal): Promise<Backup> {
  try {
    if (!(await beginsWithEntry(path, MANIFEST)))
      throw new Refusal('BAD_INPUT', `${name} is not a backup made by "millrace backup".`);
    await using archive = await ArchiveReader.open(path, signal);
    const manifest = await readManifest(archive, name);
    const totals = { rows: 0, files: 0 };
    for (const table of manifest.tables)
      for await (const _ of countingRows(archive.read(tableEntry(table)), totals));
    for (let entry = await archive.peek(); entry; entry = await archive.peek()) {
      if (!fileOfEntry(entry)) throw new Damage('it holds something that is neither a table nor a file');
      await archive.skip(entry);
      totals.files += 1;
    }
    await archive.end();
    return { path, manifest, totals };
  } catch (error) {
    if (error instanceof Damage)
      throw new Refusal('BAD_INPUT', `${name} is damaged: ${error.message}; nothing was changed.`);
    throw error instanceof Refusal || signal.aborted ? error : cannotRead(name, error);
  }
}
