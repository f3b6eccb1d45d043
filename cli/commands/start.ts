import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { untilAborted } from '@/lib/abort';
import { addressOf, type Listening } from '@/lib/address';
import { preflight } from '@/runtime/preflight/preflight';
import { readDatabaseUrl, readPublicUrl, readSecret } from '@/runtime/settings/settings';
import { onSecondInterrupt, stopSignal } from '@/runtime/stop-signal';
import { DataFolder, refuseHalfRestored } from '@/runtime/supervisor/data-folder';
import { startPostgres } from '@/runtime/supervisor/postgres';
import { startRabbit } from '@/runtime/supervisor/rabbitmq';
import { startRoles } from '@/runtime/supervisor/roles';
import { Supervisor } from '@/runtime/supervisor/supervisor';
import { startTemporal } from '@/runtime/supervisor/temporal';
import { say } from '../../runtime/machine/progress.mjs';
import { printJson } from '../kit/io';

function announce(url: string, token: string | undefined, unavailableReason: string | undefined): void {
  const setupUrl = token ? `${url}/setup?token=${token}` : null;
  if (unavailableReason) say(`Durable runs will queue. ${unavailableReason}`);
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
  const listening = { host, port: await supervisor.ports.claim({ host, port: wanted }) };
  const secret = readSecret({ MILLRACE_SECRET: env.MILLRACE_SECRET || folder.secrets.installation });
  const url = readPublicUrl(env) ?? addressOf(listening);
  const given = { folder: folder.path, env: { ...env, MILLRACE_SECRET: secret } };
  const settings = await preflight('settings', given, supervisor.stopRequest);

  // First, as it takes longest. Nothing waits for it.
  const broker = env.AMQP_URL ? { env: {}, ports: [] } : await startRabbit(supervisor, folder, env);
  const postgres = env.DATABASE_URL
    ? { url: readDatabaseUrl(env), ports: [] }
    : await startPostgres(supervisor, folder);
  const { setupToken } = await preflight(
    'database',
    { ...settings, DATABASE_URL: postgres.url },
    supervisor.stopRequest,
  );
  folder.noteDatabase(postgres.url);
  const temporal = env.TEMPORAL_ADDRESS ? { env: {}, ports: [] } : await startTemporal(supervisor, folder);

  const locations = {
    ...temporal.env,
    ...broker.env,
    MILLRACE_FILES: env.MILLRACE_FILES || join(folder.path, 'files'),
  };
  folder.noteSettings(locations);
  const unavailableReason = await startRoles(supervisor, listening, {
    ...settings,
    ...locations,
    DATABASE_URL: postgres.url,
    MILLRACE_RESERVED_PORTS: [...postgres.ports, ...temporal.ports, ...broker.ports].join(),
    // The same at every launch, so that a bridge that was killed need not wait for its own leases to run out.
    MILLRACE_BRIDGE_ID: createHash('sha256').update(`${hostname()} ${folder.path}`).digest('hex'),
  });
  announce(url, setupToken, unavailableReason);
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
  await untilAborted(stop);
  say('Stopping, once the calls in flight have ended. Press Ctrl-C again to cut them short.');
  onSecondInterrupt(() => supervisor.cutShort());
}
