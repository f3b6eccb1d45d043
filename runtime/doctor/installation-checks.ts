import { readDataKeys } from '@/domain/access/secrets/data-keys';
import { findNewestFiles } from '@/domain/insight/installation/newest-files';
import type { InstallationState } from '@/domain/insight/installation/state';
import { messageOf } from '@/model/errors';
import { readMasterKeys } from '../settings/master-keys';
import type { Environment } from '../settings/settings';
import type { Servers } from '../wiring/servers';
import { counted, type Finding, failed, ok, warning } from './finding';

const FILES_SAMPLED = 20;
const BROKER_TIMEOUT_MS = 5_000;
const LONG_QUEUE_SECONDS = 60;
const DAY_MS = 86_400_000;

export async function checkMasterKey({ db }: Servers, env: Environment): Promise<Finding> {
  const keys = await readDataKeys(db, readMasterKeys(env));
  return ok(keys.length > 0 ? 'The master key opens the stored secrets.' : 'No secret is stored yet.');
}

export async function checkFiles({ db, files: store }: Servers, env: Environment): Promise<Finding> {
  const newest = await findNewestFiles({ db }, FILES_SAMPLED);
  const location = env.MILLRACE_FILES;
  if (!location)
    return (newest.length > 0 ? failed : warning)('No files can be kept or read; set MILLRACE_FILES.');
  let missing = 0;
  for (const file of newest) missing += (await store.read(file))?.destroy() ? 0 : 1;
  if (missing > 0)
    return failed(
      `${location} lacks ${missing} of the newest ${counted(newest.length, 'file')}; correct MILLRACE_FILES, or restore a backup.`,
    );
  return ok(newest.length > 0 ? `The newest files are in ${location}.` : 'No file is stored yet.');
}

export async function checkTemporal({ workflows }: Servers): Promise<Finding> {
  const reason = await workflows.unavailableReason();
  return reason ? failed(`${reason} Durable runs queue until that is mended.`) : ok('Temporal answers.');
}

export async function checkBroker({ broker }: Servers): Promise<Finding> {
  if ('unavailableReason' in broker) return warning(broker.unavailableReason);
  const line = await broker.client.line(AbortSignal.timeout(BROKER_TIMEOUT_MS)).catch(() => undefined);
  if (!line)
    return failed(broker.client.fault ?? 'The broker does not answer; start it, or correct AMQP_URL.');
  return broker.admin.connected().then(
    () => ok('The broker and its management API answer.'),
    (error: unknown) =>
      failed(`Devices cannot be given access (${messageOf(error)}); check AMQP_MANAGEMENT_URL.`),
  );
}

export function checkRoles({ workers, bridges, devices }: InstallationState): Finding {
  if (workers === 0)
    return failed(
      'No worker is taking work from Temporal, so durable runs queue; start one, or see its log.',
    );
  if (bridges === 0 && devices.online + devices.offline > 0)
    return failed('No bridge is running, so no device is heard; start one, or see its log.');
  return ok(`${counted(workers, 'worker')} and ${counted(bridges, 'bridge')} are running.`);
}

export function checkRuns({ runs, longestQueuedSeconds }: InstallationState): Finding {
  const counts = `${runs.queued} queued, ${runs.held} held, ${runs.running} running and ${runs.waiting} waiting`;
  return longestQueuedSeconds > LONG_QUEUE_SECONDS
    ? warning(
        `Runs are ${counts}, and one has queued for ${Math.round(longestQueuedSeconds)} s; mend or add workers.`,
      )
    : ok(`Runs are ${counts}.`);
}

export function checkBackup({ lastBackup }: InstallationState): Finding {
  if (!lastBackup) return warning('No backup has been made with "millrace backup".');
  const days = Math.floor((Date.now() - lastBackup.getTime()) / DAY_MS);
  return days > 7
    ? warning(`The last backup is ${days} days old.`)
    : ok(`The last backup is of ${lastBackup.toISOString()}.`);
}
