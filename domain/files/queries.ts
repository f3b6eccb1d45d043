import type { Readable } from 'node:stream';
import { eq, inArray } from 'drizzle-orm';
import { files } from '@/db/schema/files';
import { runs } from '@/db/schema/runs';
import { Refusal } from '@/model/errors';
import type { FileHandle } from '@/model/run';
import { type Actor, requireProcessAccess } from '../identity/actor';
import type { Platform } from '../platform';
import { isUuid } from '../validate';

export async function openFile(
  platform: Platform,
  actor: Actor,
  id: string,
): Promise<FileHandle & { bytes: Readable }> {
  const [file] = isUuid(id)
    ? await platform.db.tenant(actor.organizationId, (tx) => tx.select().from(files).where(eq(files.id, id)))
    : [];
  if (!file) throw new Refusal('NOT_FOUND', 'There is no file with this id in your organization.');
  if (!file.processId) throw new Refusal('NOT_FOUND', 'There is no file with this id in your organization.');
  requireProcessAccess(actor, file.processId);
  const bytes = await platform.files.read(file);
  if (!bytes) throw new Refusal('NOT_FOUND', `The content of "${file.name}" is missing from the file store.`);
  return { ...file, bytes };
}

export function readRunFiles(
  { db }: Platform,
  actor: Actor,
  runIds: readonly string[],
): Promise<{ id: string; files: FileHandle[] | null }[]> {
  return db.tenant(actor.organizationId, (tx) =>
    tx
      .select({ id: runs.id, files: runs.files })
      .from(runs)
      .where(inArray(runs.id, [...runIds])),
  );
}
