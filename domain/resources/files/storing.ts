import { eq, inArray } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import type { Queries } from '@/db/database';
import { type FileState, files } from '@/db/schema/files';
import type { BaseContext } from '@/domain/kit/context';
import type { FileHandle } from '@/model/run';
import type { FileToWrite } from '@/model/run-files';
import type { FileContext } from './context';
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

export async function removeFiles(
  context: FileContext,
  organizationId: string,
  ids: string[],
): Promise<void> {
  for (let start = 0; start < ids.length; start += REMOVED_AT_ONCE) {
    const some = ids.slice(start, start + REMOVED_AT_ONCE);
    await Promise.all(some.map((id) => context.files.remove({ organizationId, id })));
    await context.db.tenant(organizationId, (tx) => tx.delete(files).where(inArray(files.id, some)));
  }
}

export function leaveToSweep({ log }: BaseContext): (error: unknown) => void {
  return (error) => log.debug({ err: error }, 'Some files are left to the worker.');
}

interface StoreOptions {
  /** Of a handle that was made beforehand. */
  id?: string | undefined;
  /** Runs in the transaction that makes the file whole. */
  whenWhole?(tx: Queries, file: FileHandle): Promise<void>;
  /** Wraps each part of the work that is safe to repeat. */
  persist?(part: () => Promise<unknown>): Promise<unknown>;
  /** What to throw for a fault of the store. Those of the content and the database are thrown as they are. */
  asFault?(error: unknown): unknown;
}

/** Streams a file into the store. If that fails, nothing of it is left. */
export async function storeFile(
  context: FileContext,
  owner: FileOwner,
  file: FileToWrite,
  { id = uuidv7(), whenWhole, persist = (part) => part(), asFault = (error) => error }: StoreOptions = {},
): Promise<FileHandle> {
  const { organizationId, state } = owner;
  const empty = { ...newHandle(file.name, file.mediaType), id };
  const content = new Metered(empty.name, file.content);
  try {
    await persist(() =>
      context.db.tenant(organizationId, (tx) =>
        tx
          .insert(files)
          .values({ ...empty, ...owner, state: 'writing' })
          .onConflictDoNothing(),
      ),
    );
    const write = (): Promise<void> => context.files.write({ organizationId, id }, content);
    // A stream can be read only once.
    await (file.content instanceof Uint8Array ? persist(write) : write()).catch((error: unknown) =>
      Promise.reject(content.failure ? error : asFault(error)),
    );
    const whole = { ...empty, size: content.size };
    await persist(() =>
      context.db.tenant(organizationId, async (tx) => {
        const [row] = await tx
          .update(files)
          .set({ size: whole.size, state })
          .where(eq(files.id, id))
          .returning({ id: files.id });
        if (!row) throw new Error('The file was removed while it was being written.');
        await whenWhole?.(tx, whole);
      }),
    );
    return whole;
  } catch (error) {
    await removeFiles(context, organizationId, [id]).catch(leaveToSweep(context));
    throw content.failure ? content.failure.error : error;
  }
}
