import { mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { inject } from 'vitest';
import { ROOT } from '@/runtime/machine/paths.mjs';
import { findTemporal } from '@/runtime/supervisor/temporal-binary';
import { freePort, scratchFolder, serverProcess } from '../server-process';
import { installed, runTool } from './cache';

const VERSION = 'v1.32.0';
const PROGRAMS = ['go.temporal.io/server/cmd/server', 'go.temporal.io/server/cmd/tools/sql'];
const PORT_SETTINGS = [
  'FRONTEND_HTTP_PORT',
  'INTERNAL_FRONTEND_HTTP_PORT',
  ...['FRONTEND', 'INTERNAL_FRONTEND', 'HISTORY', 'MATCHING', 'WORKER'].flatMap((service) => [
    `${service}_GRPC_PORT`,
    `${service}_MEMBERSHIP_PORT`,
  ]),
];

function build(folder) {
  return runTool('go', ['install', ...PROGRAMS.map((program) => `${program}@${VERSION}`)], {
    env: { ...process.env, GOBIN: folder, CGO_ENABLED: '0' },
  });
}

/** Gives a PATH with Temporal's programs, under the names that they have in its images. */
async function installPrograms(folder) {
  const [built, cli] = [await installed('temporal', VERSION, build), await findTemporal(folder)];
  if (cli.unavailableReason) throw new Error(cli.unavailableReason);
  const bin = join(folder, 'bin');
  mkdirSync(bin);
  symlinkSync(join(built, 'server'), join(bin, 'temporal-server'));
  symlinkSync(join(built, 'sql'), join(bin, 'temporal-sql-tool'));
  symlinkSync(cli.path, join(bin, 'temporal'));
  return bin + delimiter + process.env.PATH;
}

/**
 * Temporal's production server on PostgreSQL, set up by the files that Compose uses. `server` is added to its
 * settings, and `admin` to those with which its namespace is made.
 */
export async function startProductionTemporal({ server = {}, admin = {} } = {}) {
  const folder = scratchFolder('temporal');
  const { hostname, port, username, password } = new URL(inject('servers').postgresUrl);
  const name = `temporal_${crypto.randomUUID().slice(0, 8)}`;
  const shared = {
    PATH: await installPrograms(folder),
    HOME: folder,
    DBNAME: name,
    VISIBILITY_DBNAME: `${name}_visibility`,
    TEMPORAL_VERSION_CHECK_DISABLED: '1',
  };
  const script = (file, env) => runTool('sh', [join(ROOT, 'docker', file)], { env: { ...shared, ...env } });
  const ports = {};
  for (const setting of PORT_SETTINGS) ports[setting] = await freePort();
  const address = `127.0.0.1:${ports.FRONTEND_GRPC_PORT}`;
  const prepareSchema = () =>
    script('temporal-schema.sh', {
      SQL_HOST: hostname,
      SQL_PORT: port,
      SQL_USER: username,
      SQL_PASSWORD: password,
    });
  const prepareNamespace = () => script('temporal-namespace.sh', { TEMPORAL_ADDRESS: address, ...admin });

  await prepareSchema();
  const running = await serverProcess('temporal-server', ['start'], {
    port: ports.FRONTEND_GRPC_PORT,
    cwd: folder,
    env: {
      ...shared,
      ...ports,
      BIND_ON_IP: '127.0.0.1',
      DB: 'postgres12',
      POSTGRES_SEEDS: hostname,
      DB_PORT: port,
      POSTGRES_USER: username,
      POSTGRES_PWD: password,
      SQL_MAX_CONNS: 4,
      SQL_VIS_MAX_CONNS: 2,
      DYNAMIC_CONFIG_FILE_PATH: join(ROOT, 'docker/temporal-settings.yaml'),
      LOG_LEVEL: 'warn',
      TEMPORAL_ALLOW_NO_AUTH: 'true',
      ...server,
    },
  });
  await prepareNamespace();
  return {
    ...running,
    address,
    /** As each `docker compose up` does. */
    prepareAgain: () => Promise.all([prepareSchema(), prepareNamespace()]),
  };
}
