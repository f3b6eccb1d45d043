import { existsSync, rmSync } from 'node:fs';
import type { Database } from '@/db/database';
import { readDataKeys, rewrapDataKeys } from '@/domain/access/secrets/data-keys';
import type { MasterKeys } from '@/domain/access/secrets/master-key';
import { Refusal } from '@/model/errors';
import { databaseUrlFor, withDatabase } from '@/runtime/installation/operator-database';
import {
  keyFileIn,
  newMasterKey,
  readKeyFile,
  readMasterKeys,
  writeKeyFile,
} from '@/runtime/settings/master-keys';
import { tryLock } from '../../runtime/machine/lock.mjs';
import { say } from '../../runtime/machine/progress.mjs';
import { printJson } from '../kit/io';

/** The file holds both keys while the database changes, so a crash at any point loses nothing. */
async function rotateKeyFile(db: Database, path: string, masterKeys: MasterKeys): Promise<object> {
  const lock = `${path}.lock`;
  if (!tryLock(lock)) throw new Refusal('CONFLICT', 'The master key is already being rotated.');
  try {
    await readDataKeys(db, masterKeys);
    const key = newMasterKey();
    writeKeyFile(path, [key, ...readKeyFile(path)]);
    const result = await rewrapDataKeys(db, masterKeys);
    writeKeyFile(path, [key]);
    say(`The new master key is in ${path}. Make a new backup, as older ones have or need the key before it.`);
    return result;
  } finally {
    rmSync(lock, { force: true });
  }
}

async function rotateToGivenKey(db: Database, masterKeys: MasterKeys): Promise<object> {
  const result = await rewrapDataKeys(db, masterKeys);
  say('Every secret is now under MILLRACE_MASTER_KEY. Only older backups need the keys before it.');
  return result;
}

export async function rotateKey({ data }: { data: string }): Promise<void> {
  const { env } = process;
  const url = databaseUrlFor(data);
  const path = env.MILLRACE_MASTER_KEY_FILE || keyFileIn(data);
  const hasFile = existsSync(path);
  if (!hasFile && !env.MILLRACE_MASTER_KEY)
    throw new Refusal(
      'BAD_INPUT',
      `There is no ${path}; name the data folder with --data, or set MILLRACE_MASTER_KEY to the new key and MILLRACE_PREVIOUS_MASTER_KEYS to the old.`,
    );
  const masterKeys = readMasterKeys({ ...env, MILLRACE_MASTER_KEY_FILE: hasFile ? path : undefined });
  printJson(
    await withDatabase(url, (db) =>
      env.MILLRACE_MASTER_KEY ? rotateToGivenKey(db, masterKeys) : rotateKeyFile(db, path, masterKeys),
    ),
  );
}
