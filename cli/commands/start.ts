import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { issueSetupToken } from '@/domain/identity/setup';
import { readDataKeys } from '@/domain/secrets/data-keys';
import { addressOf, type Listening } from '@/model/address';
import { say } from '../bootstrap/progress.mjs';
import { readBroker } from '../broker-settings';
import { printJson } from '../io';
import { readLoadLimits } from '../load-settings';
import { readLogLevel } from '../log';
import { provideKeyFile, readMasterKeys } from '../master-keys';
import { provideMetricsToken } from '../metrics-settings';
import { withDatabase } from '../operator-database';
import { readDatabaseUrl, readOutboundPolicy, readPublicUrl, readSecret } from '../settings';
import { shedMemoryOnceStarted } from '../shed-memory';
import { stopSignal, untilAborted } from '../stop-signal';
import { DataFolder, refuseHalfRestored } from '../supervisor/data-folder';
import { claimablePort } from '../supervisor/ports';
import { startPostgres } from '../supervisor/postgres';
import { startRabbit } from '../supervisor/rabbitmq';
import { startRoles } from '../supervisor/roles';
import { Supervisor } from '../supervisor/supervisor';
import { startTemporal } from '../supervisor/temporal';
import { readTemporalSecurity } from '../temporal-security';
import { readMailer, readTrustedProxies } from '../web-settings';

async function announce(url: string, databaseUrl: string, obstacle: string | undefined): Promise<void> {
  const token = await withDatabase(databaseUrl, issueSetupToken);
  const setupUrl = token ? `${url}/setup?token=${token}` : null;
  if (obstacle) say(`Durable runs will queue. ${obstacle}`);
  say(`\nMillrace is ready at ${url}`);
  if (setupUrl)
    say(`Open this link to create the first admin and organization. It works once:\n\n  ${setupUrl}\n`);
  if (!process.stdout.isTTY) printJson({ url, setupUrl });
}

async function startParts(
  supervisor: Supervisor,
  folder: DataFolder,
  { host, port: wanted }: Listening,
): Promise<void> {
  const { env } = process;
  const listening = { host, port: await claimablePort({ host, port: wanted }) };
  const secret = readSecret({ MILLRACE_SECRET: env.MILLRACE_SECRET || folder.secrets.installation });
  const url = readPublicUrl(env) ?? addressOf(listening);
  // The roles read these again. A wrong one is better refused here, before anything has started.
  for (const read of [readOutboundPolicy, readBroker, readMailer, readTrustedProxies, readTemporalSecurity])
    read(env);
  readLoadLimits(env);
  readLogLevel(env.MILLRACE_LOG_LEVEL);
  const settings = {
    ...provideKeyFile(folder.path, env),
    ...env,
    MILLRACE_SECRET: secret,
    MILLRACE_METRICS_TOKEN: provideMetricsToken(folder.path, env),
  };
  const masterKeys = readMasterKeys(settings);

  // First, as it takes longest. Nothing waits for it.
  const broker = env.AMQP_URL ? { env: {}, ports: [] } : await startRabbit(supervisor, folder, env);
  const postgres = env.DATABASE_URL
    ? { url: readDatabaseUrl(env), ports: [] }
    : await startPostgres(supervisor, folder);
  // Migrates, and refuses a master key that does not open the stored secrets.
  await withDatabase(postgres.url, (db) => readDataKeys(db, masterKeys));
  folder.noteDatabase(postgres.url);
  const temporal = env.TEMPORAL_ADDRESS ? { env: {}, ports: [] } : await startTemporal(supervisor, folder);

  const places = {
    ...temporal.env,
    ...broker.env,
    MILLRACE_FILES: env.MILLRACE_FILES || join(folder.path, 'files'),
  };
  folder.noteSettings(places);
  const obstacle = await startRoles(supervisor, listening, {
    ...settings,
    ...places,
    DATABASE_URL: postgres.url,
    MILLRACE_RESERVED_PORTS: [...postgres.ports, ...temporal.ports, ...broker.ports].join(),
    // The same at every launch, so that a bridge that was killed need not wait for its own leases to run out.
    MILLRACE_BRIDGE_ID: createHash('sha256').update(`${hostname()} ${folder.path}`).digest('hex'),
  });
  await announce(url, postgres.url, obstacle);
}

export async function start({ data, ...listening }: Listening & { data: string }): Promise<void> {
  const stop = stopSignal();
  using folder = await DataFolder.claim(data);
  refuseHalfRestored(folder.path);
  await using supervisor = new Supervisor(folder, stop);
  try {
    await startParts(supervisor, folder, listening);
  } catch (error) {
    if (!stop.aborted) throw error;
  }
  shedMemoryOnceStarted();
  await untilAborted(stop);
  say('Stopping…');
}
