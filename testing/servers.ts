import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildCommands, buildWorkflows } from '@/cli/bootstrap/build.mjs';
import { connect } from '@/db/database';
import { prepareDatabase } from '@/runtime/installation/prepare-database';
import { DataFolder } from '@/runtime/supervisor/data-folder';
import { startPostgres } from '@/runtime/supervisor/postgres';
import { Supervisor } from '@/runtime/supervisor/supervisor';
import { startTemporal } from '@/runtime/supervisor/temporal';

/** One PostgreSQL and one Temporal for all the stack tests, started as `millrace start` starts them. */
export default async function startServers(project) {
  const folder = await DataFolder.claim(mkdtempSync(join(tmpdir(), 'millrace-stack-')));
  const supervisor = new Supervisor(folder, new AbortController().signal);
  const [postgres, temporal] = await Promise.all([
    startPostgres(supervisor, folder),
    startTemporal(supervisor, folder),
    buildWorkflows(),
    // Heavy steps are taken in a process that is built with them.
    buildCommands(),
  ]);
  if (!temporal.env.TEMPORAL_ADDRESS) throw new Error(temporal.env.MILLRACE_TEMPORAL_UNAVAILABLE);

  const admin = connect(postgres.url, 1);
  // No test here cuts the power, so none need wait for the disk.
  await admin`alter system set fsync = off`;
  await admin`select pg_reload_conf()`;
  await admin`create database template`;
  await admin.end();
  await prepareDatabase(postgres.url.replace(/postgres$/, 'template'));
  project.provide('servers', { postgresUrl: postgres.url, temporalAddress: temporal.env.TEMPORAL_ADDRESS });

  return async () => {
    await supervisor[Symbol.asyncDispose]();
    rmSync(folder.path, { recursive: true });
  };
}
