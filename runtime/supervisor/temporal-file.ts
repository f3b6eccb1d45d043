import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { say } from '../machine/progress.mjs';

const COMPANIONS = ['-wal', '-shm'];

function isSound(file: string): boolean {
  try {
    using database = new DatabaseSync(file);
    // Temporal makes its tables only when the file is absent, so an empty database is as bad as a broken one.
    database.prepare('select count(*) from namespaces').get();
    return database.prepare('pragma quick_check(1)').get()?.quick_check === 'ok';
  } catch {
    return false;
  }
}

function reasonToSetAside(file: string, version: string, hasFailed: boolean): string | undefined {
  const versionFile = `${file}.version`;
  if (existsSync(versionFile) && readFileSync(versionFile, 'utf8') !== version)
    return 'was written by another version';
  return hasFailed || !isSound(file) ? 'is damaged' : undefined;
}

/**
 * Makes sure that Temporal finds a sound file of its own version, or none. Nothing is lost with the file:
 * PostgreSQL has every run, and recovery starts the unfinished ones afresh.
 */
export function prepareTemporalFile(file: string, version: string, hasFailed: boolean): void {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const reason = existsSync(file) ? reasonToSetAside(file, version, hasFailed) : undefined;
  if (reason) {
    say(`Temporal's file ${reason}, so it is set aside; unfinished runs go on from PostgreSQL.`);
    renameSync(file, `${file}.set-aside`);
  }
  if (!existsSync(file)) for (const suffix of COMPANIONS) rmSync(file + suffix, { force: true });
  writeFileSync(`${file}.version`, version);
}
