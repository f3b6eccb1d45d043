import { resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { openDatabase } from '@/db/database';
import { noteBackup } from '@/domain/access/installation/facts';
import { messageOf, Refusal } from '@/model/errors';
import { intoFile } from '@/runtime/backup/backup-file';
import { explainFault } from '@/runtime/backup/faults';
import { summaryOf } from '@/runtime/backup/manifest';
import { type BackupOptions, writeBackup } from '@/runtime/backup/write-backup';
import { reachInstallation } from '@/runtime/installation/reach-installation';
import { readDatabaseUrl } from '@/runtime/settings/settings';
import { stopSignal } from '@/runtime/stop-signal';
import { say, showProgress } from '../../runtime/machine/progress.mjs';
import { printJson } from '../kit/io';

/** For `doctor` and the metrics. A read-only replica can be backed up, and cannot note that. */
async function note(url: string, createdAt: string): Promise<void> {
  const db = openDatabase(url);
  await noteBackup(db, new Date(createdAt))
    .catch((error: unknown) => say(`The time of this backup could not be noted (${messageOf(error)}).`))
    .finally(() => db.close());
}

export async function backup(
  file: string,
  { data, ...options }: BackupOptions & { data: string },
): Promise<void> {
  if (file === '-' && process.stdout.isTTY)
    throw new Refusal('BAD_INPUT', 'A backup cannot be written to a terminal; name a file, or pipe it on.');
  const stop = stopSignal();
  await using installation = await reachInstallation(data, process.env, stop);
  const write = (output: Writable): ReturnType<typeof writeBackup> =>
    writeBackup(installation, output, options, stop);
  const { manifest, written } = await showProgress('Backing up', () =>
    file === '-' ? write(process.stdout) : intoFile(file, write),
  ).catch((error: unknown) => Promise.reject(explainFault(error, stop, 'no backup was made')));
  await note(readDatabaseUrl(installation.env), manifest.createdAt);

  if (written.missingFiles > 0)
    say(
      `The bytes of ${written.missingFiles} of the stored files were not found, and are not in the backup.`,
    );
  if (manifest.keys) say('The backup holds the keys to every stored secret, so keep it as safe as those.');
  if (file !== '-') printJson({ file: resolve(file), ...summaryOf(manifest, written) });
}
