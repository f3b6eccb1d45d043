import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { connectAlone } from '@/db/database';
import { isOutage } from '@/db/errors';
import { readState } from '@/domain/insight/installation/state';
import { unlessAborted } from '@/lib/abort';
import { codeOf, messageOf, Refusal } from '@/model/errors';
import { isDataFolder, reachInstallation } from '../installation/reach-installation';
import { type Environment, readDatabaseUrl } from '../settings/settings';
import { runningIn } from '../supervisor/data-folder';
import { openServers } from '../wiring/servers';
import { checkMigrations, checkPostgres } from './database-checks';
import { type Finding, failed, warning } from './finding';
import {
  checkBackup,
  checkBroker,
  checkFiles,
  checkMasterKey,
  checkRoles,
  checkRuns,
  checkTemporal,
} from './installation-checks';
import { checkDataFolder, checkSettings } from './machine-checks';

export type Check = { name: string } & Finding;

const TIMEOUT_MS = 30_000;

function findingOf(error: unknown): Finding {
  if (error instanceof Refusal) return failed(error.message);
  if (isOutage(error))
    return failed(`A server is not answering (${codeOf(error)}); start it, or correct its address.`);
  return failed(`It could not be checked (${messageOf(error)}).`);
}

async function check(name: string, look: () => Finding | Promise<Finding>): Promise<Check> {
  return {
    name,
    ...(await unlessAborted(Promise.try(look), AbortSignal.timeout(TIMEOUT_MS)).catch(findingOf)),
  };
}

async function* examineParts(env: Environment, isStopped: boolean): AsyncGenerator<Check> {
  const knowsTemporal = Boolean(env.TEMPORAL_ADDRESS || env.MILLRACE_TEMPORAL_UNAVAILABLE);
  await using servers = openServers({ MILLRACE_TEMPORAL_UNAVAILABLE: 'Temporal is not named.', ...env });
  const state = await readState(servers);
  yield check('master key', () => checkMasterKey(servers, env));
  yield check('files', () => checkFiles(servers, env));
  if (knowsTemporal) yield check('temporal', () => checkTemporal(servers));
  if (env.AMQP_URL) yield check('broker', () => checkBroker(servers));
  yield check('roles', () =>
    isStopped ? warning('Millrace is not running, so its parts were not checked.') : checkRoles(state),
  );
  if (!isStopped) yield check('runs', () => checkRuns(state));
  yield check('backup', () => checkBackup(state));
}

/** Looks at an installation, and changes nothing in it. It ends early where a fault would spoil the later checks. */
export async function* examine(data: string, given: Environment, signal: AbortSignal): AsyncGenerator<Check> {
  const folder = resolve(data);
  const settings = await check('settings', () => checkSettings(given));
  yield settings;
  if (isDataFolder(folder) || !given.DATABASE_URL) yield check('data folder', () => checkDataFolder(folder));
  if (settings.status === 'failed') return;
  const isStopped = isDataFolder(folder) && !runningIn(folder);
  if (!given.DATABASE_URL && !runningIn(folder) && !existsSync(join(folder, 'postgres'))) {
    yield {
      name: 'postgres',
      ...warning(`There is no installation in ${folder}; "millrace start" makes one.`),
    };
    return;
  }

  try {
    await using installation = await reachInstallation(folder, given, signal);
    await using connection = await connectAlone(readDatabaseUrl(installation.env), 'millrace doctor');
    yield check('postgres', () => checkPostgres(connection.sql));
    const migrations = await check('migrations', () => checkMigrations(connection.sql));
    yield migrations;
    if (migrations.status === 'ok') yield* examineParts(installation.env, isStopped);
  } catch (error) {
    yield { name: 'postgres', ...findingOf(error) };
  }
}
