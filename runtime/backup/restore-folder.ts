import { existsSync, mkdtempSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '@/model/errors';
import { writePrivately } from '../private-file';
import { keyFileIn, writeKeyFile } from '../settings/master-keys';
import { METRICS_TOKEN_FILE } from '../settings/metrics';
import type { Environment } from '../settings/settings';
import { DataFolder, RESTORING, secretIn, writeSecrets } from '../supervisor/data-folder';
import { startPostgres } from '../supervisor/postgres';
import { Supervisor } from '../supervisor/supervisor';
import { loadBackup } from './load-backup';
import type { Manifest } from './manifest';
import type { Backup } from './verify-backup';

export interface RestorePlan {
  backup: Backup;
  masterKeys: string[];
  env: Environment;
  replace: boolean;
  signal: AbortSignal;
}

function namesToReplace(folder: string, { backup: { manifest }, masterKeys, env }: RestorePlan): string[] {
  const { keys, withFiles, brokerPort } = manifest;
  const names = {
    postgres: true,
    'secrets.json': true,
    'master-keys.json': masterKeys.length > 0,
    files: withFiles && !env.MILLRACE_FILES,
    temporal: true,
    // Its own password comes from the secret. Where that stays, so do the messages that wait in it.
    rabbitmq: keys?.secret !== undefined && keys.secret !== secretIn(folder),
    'broker.json': brokerPort !== undefined,
    [METRICS_TOKEN_FILE]: keys?.metricsToken !== undefined,
  };
  return Object.entries(names).flatMap(([name, isReplaced]) => (isReplaced ? [name] : []));
}

/** Moves what is there to a folder beside it, and gives that folder, unless it would be empty. */
function setAside(folder: string, names: string[], undo: DisposableStack): string | undefined {
  const present = names.filter((name) => existsSync(join(folder, name)));
  const aside =
    present.length > 0
      ? mkdtempSync(join(folder, `replaced-${new Date().toISOString().slice(0, 10)}-`))
      : undefined;
  if (aside) {
    undo.defer(() => rmdirSync(aside));
    for (const name of present) {
      renameSync(join(folder, name), join(aside, name));
      undo.defer(() => renameSync(join(aside, name), join(folder, name)));
    }
  }
  for (const name of names) undo.defer(() => rmSync(join(folder, name), { recursive: true, force: true }));
  return aside;
}

function writeSettings(folder: string, { keys, brokerPort }: Manifest, masterKeys: string[]): void {
  if (masterKeys.length > 0) writeKeyFile(keyFileIn(folder), masterKeys);
  if (brokerPort !== undefined) writePrivately(join(folder, 'broker.json'), { port: brokerPort });
  if (keys?.metricsToken !== undefined)
    writeFileSync(join(folder, METRICS_TOKEN_FILE), `${keys.metricsToken}\n`, { mode: 0o600 });
}

async function load(folder: DataFolder, { backup, env, replace, signal }: RestorePlan): Promise<void> {
  await using supervisor = new Supervisor(folder, signal);
  const DATABASE_URL = env.DATABASE_URL || (await startPostgres(supervisor, folder)).url;
  const MILLRACE_FILES = env.MILLRACE_FILES || join(folder.path, 'files');
  await loadBackup(backup, { ...env, DATABASE_URL, MILLRACE_FILES }, replace, signal);
}

/** Gives the folder that now has what was replaced. After a fault, all of that is back in its place. */
export async function restoreFolder(data: string, plan: RestorePlan): Promise<string | undefined> {
  using folder = await DataFolder.claim(data);
  const { path } = folder;
  const marker = join(path, RESTORING);
  const wasCutShort = existsSync(marker);
  if (existsSync(join(path, 'postgres')) && !plan.replace && !wasCutShort)
    throw new Refusal(
      'CONFLICT',
      `${path} holds an installation; name a new folder with --data, or add --replace to set that one aside.`,
    );

  const { manifest } = plan.backup;
  const secret = manifest.keys?.secret ?? secretIn(path);
  const names = namesToReplace(path, plan);
  using undo = new DisposableStack();
  writeFileSync(marker, '', { flush: true });
  if (!wasCutShort) undo.defer(() => rmSync(marker));
  const aside = setAside(path, names, undo);
  writeSecrets(path, secret);
  writeSettings(path, manifest, plan.masterKeys);
  await load(folder, plan);
  undo.move();
  rmSync(marker);
  return aside;
}
