import type { Readable } from 'node:stream';
import { and, inArray, ne } from 'drizzle-orm';
import { files } from '@/db/schema/files';
import { runs } from '@/db/schema/runs';
import { type Actor, requirePermission, requireProcessAccess } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { findRow, hasId, requireFound } from '@/domain/kit/rows';
import { Refusal } from '@/model/errors';
import type { FileHandle } from '@/model/run';
import type { FileContext } from './context';
import type { FileAddress } from './file-store';

export type FileRow = typeof files.$inferSelect;

export function findFile(context: DbContext, file: FileAddress): Promise<FileRow | undefined> {
  const isWhole = ne(files.state, 'writing');
  return findRow(context, file, files, and(hasId(files.id, file.id), isWhole));
}

export async function requireFile(
  context: DbContext,
  { organizationId }: Actor,
  id: string,
): Promise<FileRow> {
  return requireFound('file', await findFile(context, { organizationId, id }));
}

/** For someone who may read processes: a file of a run, or of a test. */
export async function requireFileOfProcess(context: DbContext, actor: Actor, id: string): Promise<FileRow> {
  const file = await requireFile(context, actor, id);
  if (file.processId) requireProcessAccess(actor, file.processId);
  else requirePermission(actor, file.state === 'scratch' ? 'process:write' : 'storage:read');
  return file;
}

export async function openFile(context: FileContext, file: FileRow): Promise<Readable> {
  const bytes = await context.files.read(file);
  if (!bytes) throw new Refusal('NOT_FOUND', `The content of "${file.name}" is missing from the file store.`);
  return bytes;
}

export function readRunFiles(
  { db }: DbContext,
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
