import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { explainFault } from '@/runtime/backup/faults';
import { summaryOf } from '@/runtime/backup/manifest';
import { type RestoreOptions, restoreBackup } from '@/runtime/backup/restore-backup';
import { verifyBackup } from '@/runtime/backup/verify-backup';
import { stopSignal } from '@/runtime/stop-signal';
import { say, showProgress } from '../../runtime/machine/progress.mjs';
import { nameOf, printJson } from '../kit/io';

/** A backup is read twice, which a pipe cannot be. */
async function keepInput(cleanUp: AsyncDisposableStack, signal: AbortSignal): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'millrace-restore-'));
  cleanUp.defer(() => rm(folder, { recursive: true }));
  const path = join(folder, 'backup');
  await pipeline(process.stdin, createWriteStream(path), { signal });
  return path;
}

export async function restore(
  file: string,
  { check, ...options }: RestoreOptions & { check?: boolean },
): Promise<void> {
  const stop = stopSignal();
  await using cleanUp = new AsyncDisposableStack();
  try {
    const backup = await verifyBackup(
      file === '-' ? await keepInput(cleanUp, stop) : file,
      nameOf(file),
      stop,
    );
    const summary = summaryOf(backup.manifest, backup.totals);
    if (check) return printJson(summary);

    const setAside = await showProgress('Restoring', () => restoreBackup(backup, options, process.env, stop));
    if (setAside) say(`What was there before is in ${setAside}; delete it once you are content.`);
    say('The backup is restored. Its unfinished runs go on when Millrace starts.');
    printJson({ ...summary, setAside: setAside ?? null });
  } catch (error) {
    throw explainFault(error, stop, 'nothing was restored');
  }
}
