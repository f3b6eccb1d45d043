import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Refusal } from '@/model/errors';
import { keyFileIn } from '../settings/master-keys';
import type { Environment } from '../settings/settings';
import { DataFolder, refuseHalfRestored, runningIn, secretIn } from '../supervisor/data-folder';
import { startPostgres } from '../supervisor/postgres';
import { Supervisor } from '../supervisor/supervisor';

export interface Installation {
  folder: string;
  /** The settings as its roles have them, as far as they can be known here. */
  env: Environment;
}

/** Whether `start` has used it. Roles that run apart have no data folder. */
export function isDataFolder(folder: string): boolean {
  return ['logs', 'postgres', 'secrets.json', 'master-keys.json'].some((name) =>
    existsSync(join(folder, name)),
  );
}

export function settingsIn(folder: string, given: Environment): Environment {
  if (!isDataFolder(folder)) return given;
  const running = runningIn(folder);
  const isSame = running?.databaseUrl && (!given.DATABASE_URL || given.DATABASE_URL === running.databaseUrl);
  return {
    MILLRACE_MASTER_KEY_FILE: existsSync(keyFileIn(folder)) ? keyFileIn(folder) : undefined,
    ...given,
    MILLRACE_SECRET: given.MILLRACE_SECRET || secretIn(folder),
    MILLRACE_FILES: given.MILLRACE_FILES || join(folder, 'files'),
    ...(isSame && { ...running.settings, DATABASE_URL: running.databaseUrl }),
  };
}

/** For a command that works beside a running installation, or on a stopped one, whose PostgreSQL it then runs. */
export async function reachInstallation(
  data: string,
  given: Environment,
  signal: AbortSignal,
): Promise<Installation & AsyncDisposable> {
  const folder = resolve(data);
  const env = settingsIn(folder, given);
  refuseHalfRestored(folder);
  await using resources = new AsyncDisposableStack();
  if (!env.DATABASE_URL && !existsSync(join(folder, 'postgres')))
    throw new Refusal(
      'NOT_FOUND',
      `There is no installation in ${folder}; name its folder with --data, or set DATABASE_URL.`,
    );
  const startOwn = async (): Promise<string> => {
    const claimed = resources.use(await DataFolder.claim(folder));
    return (await startPostgres(resources.use(new Supervisor(claimed, signal)), claimed)).url;
  };
  const DATABASE_URL = env.DATABASE_URL || (await startOwn());
  const kept = resources.move();
  return { folder, env: { ...env, DATABASE_URL }, [Symbol.asyncDispose]: () => kept.disposeAsync() };
}
