import { requireRowSecurity } from '@/db/tenant-role';
import { readDataKeys } from '@/domain/access/secrets/data-keys';
import type { Platform } from '@/domain/platform';
import { prepareDatabase } from '../installation/prepare-database';
import { readMasterKeys } from '../settings/master-keys';
import { type Environment, readDatabaseUrl, readTemporalQueue } from '../settings/settings';
import { findChangedSettings, lacksStoredFiles } from './agreement';

/**
 * What each role does before it works. One machine with other settings than the rest would fail only its share of
 * the work, which is hard to trace. `alsoShared` are the settings that only roles of this kind must agree on.
 */
export async function joinInstallation(
  platform: Platform,
  env: Environment,
  alsoShared: Record<string, string> = {},
): Promise<void> {
  const { db, log } = platform;
  await prepareDatabase(readDatabaseUrl(env));
  await requireRowSecurity(db);
  await readDataKeys(db, readMasterKeys(env));

  // These only warn, since an operator may be changing them on purpose.
  const { namespace, taskQueue } = readTemporalQueue(env);
  const shared = { TEMPORAL_NAMESPACE: namespace, TEMPORAL_TASK_QUEUE: taskQueue, ...alsoShared };
  for (const name of await findChangedSettings(platform, shared))
    log.warn(`${name} is not what the last role to start had; it must be the same on every machine.`);
  if (!env.MILLRACE_FILES?.includes('://') && (await lacksStoredFiles(platform)))
    log.warn('The newest stored file is not in MILLRACE_FILES; every role needs the same folder or bucket.');
}
