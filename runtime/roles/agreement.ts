import { swapFact } from '@/domain/access/installation/facts';
import { hashToken } from '@/domain/access/secrets/tokens';
import { findNewestFiles } from '@/domain/insight/installation/newest-files';
import type { DbContext } from '@/domain/kit/context';
import type { FileContext } from '@/domain/resources/files/context';

/** The names of those settings that the role which started before this one had otherwise. Only hashes are kept. */
export async function findChangedSettings(
  { db }: DbContext,
  settings: Record<string, string>,
): Promise<string[]> {
  const changed: string[] = [];
  for (const [name, value] of Object.entries(settings)) {
    const hash = hashToken(`${name} ${value}`);
    if (((await swapFact(db, `setting ${name}`, hash)) ?? hash) !== hash) changed.push(name);
  }
  return changed;
}

/** Whether this role's store lacks the newest file, as a folder on one machine's own disk would. */
export async function lacksStoredFiles({ db, files: store }: FileContext): Promise<boolean> {
  const [newest] = await findNewestFiles({ db }, 1);
  if (!newest) return false;
  const content = await store.read(newest).catch(() => undefined);
  content?.destroy();
  return !content;
}
