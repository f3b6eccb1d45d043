import { join } from 'node:path';
import { afterAll, inject } from 'vitest';
import { connect } from '@/db/database';
import { ROOT } from '@/runtime/machine/paths.mjs';
import { startBroker } from '../broker';
import { ADMIN, millrace } from '../installation';
import { freePort, scratchFolder, serverProcess } from '../server-process';

/** One `millrace ROLE` with these settings and no others, until the test file ends. */
export async function startRole(args, env, readiness = { isReady: () => true }) {
  const argv = [join(ROOT, 'cli/millrace.mjs'), ...args];
  return serverProcess(process.execPath, argv, { env: { PATH: process.env.PATH, ...env }, ...readiness });
}

async function startMachine(name, env) {
  const port = await freePort();
  const [web, worker, bridge] = await Promise.all([
    startRole(['web', '--port', `${port}`], env, { port }),
    startRole(['worker'], env),
    startRole(['bridge'], { ...env, MILLRACE_BRIDGE_ID: name }),
  ]);
  return { name, url: `http://127.0.0.1:${port}`, web, worker, bridge };
}

/**
 * Two machines, each with a web server, a worker and a bridge as processes of their own. All six start at once, on
 * an empty database. Await it at the top of the file.
 */
export async function startMachines(temporalAddress) {
  const { postgresUrl } = inject('servers');
  const name = `cluster_${crypto.randomUUID().slice(0, 8)}`;
  const admin = connect(postgresUrl, 1);
  await admin.unsafe(`create database ${name}`);
  await admin.end();
  const broker = await startBroker();
  afterAll(() => broker[Symbol.asyncDispose]());

  const env = {
    ...broker.env,
    DATABASE_URL: postgresUrl.replace(/postgres$/, name),
    TEMPORAL_ADDRESS: temporalAddress,
    TEMPORAL_TASK_QUEUE: name,
    MILLRACE_SECRET: crypto.randomUUID(),
    MILLRACE_MASTER_KEY: crypto.randomUUID(),
    MILLRACE_FILES: scratchFolder('shared-files'),
    MILLRACE_ALLOW_HOSTS: '127.0.0.1',
  };
  const machines = await Promise.all(['north', 'south'].map((each) => startMachine(each, env)));
  const sql = connect(env.DATABASE_URL, 1);
  afterAll(() => sql.end());

  const args = ['org', 'create', '--name', 'Depot', '--email', ADMIN.email];
  const { stdout, stderr } = await millrace(args, { env, input: ADMIN.password });
  if (!stdout) throw new Error(stderr);
  return { machines, sql, apiKey: JSON.parse(stdout).apiKey };
}
