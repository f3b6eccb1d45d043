import { join } from 'node:path';
import { inject } from 'vitest';
import { connect } from '@/db/database';
import { intoFile } from '@/runtime/backup/backup-file';
import { restoreBackup } from '@/runtime/backup/restore-backup';
import { verifyBackup } from '@/runtime/backup/verify-backup';
import { writeBackup } from '@/runtime/backup/write-backup';

const NEVER = new AbortController().signal;

/** Gives its address. Its owner is no superuser, as on a managed PostgreSQL. */
export async function emptyDatabase() {
  const { postgresUrl } = inject('servers');
  const name = `test_${crypto.randomUUID().replaceAll('-', '')}`;
  const admin = connect(postgresUrl, 1);
  await admin.unsafe(`create role ${name} login password '${name}' in role millrace_app`);
  await admin.unsafe(`create database ${name} owner ${name}`);
  await admin.end();
  return `postgres://${name}:${name}@${new URL(postgresUrl).host}/${name}`;
}

/** Backs up the installation that these settings name, into a new file in `folder`. */
export async function backUp(env, folder: string, options = {}) {
  const path = join(folder, `${crypto.randomUUID()}.tar.gz`);
  return {
    path,
    ...(await intoFile(path, (output) => writeBackup({ folder, env }, output, options, NEVER))),
  };
}

export function verify(path: string) {
  return verifyBackup(path, 'It', NEVER);
}

/** The settings of roles that run apart, with nothing in their database and their folder of files. */
export async function emptyInstallation(folder: string, more = {}) {
  return {
    DATABASE_URL: await emptyDatabase(),
    TEMPORAL_ADDRESS: inject('servers').temporalAddress,
    MILLRACE_SECRET: `another secret ${crypto.randomUUID()}`,
    MILLRACE_FILES: join(folder, crypto.randomUUID()),
    ...more,
  };
}

export async function restoreTo(env, path: string, options = {}) {
  return restoreBackup(await verify(path), { data: `${path}.data`, ...options }, env, NEVER);
}

export async function queryAt({ DATABASE_URL }, text: string) {
  const client = connect(DATABASE_URL, 1);
  return client.unsafe(text).finally(() => client.end());
}
