import { eq, inArray } from 'drizzle-orm';
import { type FileState, files } from '@/db/schema/files';
import { HostFault, messageOf } from '@/model/errors';
import type { FileHandle } from '@/model/run';
import type { FileToWrite } from '@/model/run-files';
import type { Platform } from '../platform';
import { Metered } from './metered';
import { newHandle } from './new-file';

export interface FileOwner {
  organizationId: string;
  processId: string | null;
  runId: string | null;
  /** What the file becomes once it is whole. */
  state: Exclude<FileState, 'writing'>;
}

const REMOVED_AT_ONCE = 50;

export function asStoreFault(error: unknown): never {
  throw new HostFault(messageOf(error), { cause: error });
}

export async function removeFiles(platform: Platform, organizationId: string, ids: string[]): Promise<void> {
  for (let start = 0; start < ids.length; start += REMOVED_AT_ONCE) {
    const some = ids.slice(start, start + REMOVED_AT_ONCE);
    await Promise.all(some.map((id) => platform.files.remove({ organizationId, id })));
    await platform.db.tenant(organizationId, (tx) => tx.delete(files).where(inArray(files.id, some)));
  }
}

export function leaveToSweep({ log }: Platform): (error: unknown) => void {
  return (error) => log.debug({ err: error }, 'Some files are left to the worker.');
}

/** Streams a file into the store. Throws what its content throws, and a `HostFault` for anything else. */
export async function storeFile(
  platform: Platform,
  owner: FileOwner,
  file: FileToWrite,
): Promise<FileHandle> {
  const { organizationId, state } = owner;
  const handle = newHandle(file.name, file.mediaType);
  const { id } = handle;
  const content = new Metered(handle.name, file.content);
  try {
    await platform.db.tenant(organizationId, (tx) =>
      tx.insert(files).values({ ...handle, ...owner, state: 'writing' }),
    );
    await platform.files.write({ organizationId, id }, content);
    const { size } = content;
    const whole = await platform.db.tenant(organizationId, (tx) =>
      tx.update(files).set({ size, state }).where(eq(files.id, id)).returning({ id: files.id }),
    );
    if (whole.length === 0) throw new Error('The file was removed while it was being written.');
    return { ...handle, size };
  } catch (error) {
    await removeFiles(platform, organizationId, [id]).catch(leaveToSweep(platform));
    if (content.failure) throw content.failure.error;
    return asStoreFault(error);
  }
}
