import { resolve } from 'node:path';
import { rewrapDataKeys } from '@/domain/access/secrets/data-keys';
import { type MasterKeys, masterKeyFrom } from '@/domain/access/secrets/master-key';
import { Refusal } from '@/model/errors';
import { withDatabase } from '../installation/operator-database';
import { isDataFolder, settingsIn } from '../installation/reach-installation';
import { readMasterKeys } from '../settings/master-keys';
import { type Environment, readDatabaseUrl } from '../settings/settings';
import { keysWithinReach, pickKeys } from './keys';
import { loadBackup } from './load-backup';
import { type RestorePlan, restoreFolder } from './restore-folder';
import type { Backup } from './verify-backup';

export interface RestoreOptions {
  data: string;
  replace?: boolean;
  withoutKeys?: boolean;
}

/** Roles that run apart have their keys in their settings, so the secrets are put under those. */
async function restoreForRoles({
  backup,
  masterKeys,
  env,
  replace,
  signal,
}: RestorePlan): Promise<undefined> {
  await loadBackup(backup, env, replace, signal);
  if (masterKeys.length === 0 || pickKeys(backup.manifest.masterKeyIds, keysWithinReach(env))) return;
  const own = readMasterKeys(env);
  const both: MasterKeys = () => [...own(), ...masterKeys.map(masterKeyFrom)];
  await withDatabase(readDatabaseUrl(env), (db) => rewrapDataKeys(db, both));
}

/** Gives the folder in which what was replaced is kept, if any is. */
export async function restoreBackup(
  backup: Backup,
  { data, replace = false, withoutKeys }: RestoreOptions,
  env: Environment,
  signal: AbortSignal,
): Promise<string | undefined> {
  const folder = resolve(data);
  const { masterKeyIds, keys } = backup.manifest;
  const masterKeys = pickKeys(masterKeyIds, [
    ...(keys?.master ?? []),
    ...keysWithinReach(settingsIn(folder, env)),
  ]);
  if (!masterKeys && !withoutKeys)
    throw new Refusal(
      'BAD_INPUT',
      'This backup was made without its keys; set MILLRACE_MASTER_KEY to the key of its time, or add --without-keys if that is lost.',
    );
  const plan = { backup, masterKeys: masterKeys ?? [], env, replace, signal };
  const hasRolesApart =
    env.DATABASE_URL && env.TEMPORAL_ADDRESS && env.MILLRACE_SECRET && !isDataFolder(folder);
  return hasRolesApart ? restoreForRoles(plan) : restoreFolder(folder, plan);
}
