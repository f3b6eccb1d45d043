import { and, desc, eq, getTableColumns, inArray, isNotNull, isNull, lt, type SQL, sql } from 'drizzle-orm';
import { files } from '@/db/schema/files';
import { processes } from '@/db/schema/processes';
import { HAS_NOT_ENDED, runs } from '@/db/schema/runs';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { isUuid } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import type { FileHandle } from '@/model/run';
import type { FileToWrite } from '@/model/run-files';
import type { FileContext } from './context';
import { type FileRow, requireFile } from './queries';
import { leaveToSweep, removeFiles, storeFile } from './storing';

export type ListedFile = FileRow & { processName: string | null };

export interface FileFilter {
  search?: string | null | undefined;
  origin?: 'upload' | 'run' | null | undefined;
}

function matching({ search, origin }: FileFilter): SQL | undefined {
  const text = search?.replaceAll('\0', '\uFFFD').normalize().trim();
  return and(
    inArray(files.state, ['made', 'kept']),
    text ? sql`strpos(lower(${files.name}), lower(${text})) > 0` : undefined,
    origin ? (origin === 'run' ? isNotNull : isNull)(files.processId) : undefined,
  );
}

/** Newest first. */
export function listFiles(
  { db }: DbContext,
  { organizationId }: Actor,
  request: PageRequest & FileFilter,
): Promise<Page<ListedFile>> {
  const isWanted = and(eq(files.organizationId, organizationId), matching(request));
  return readPage(request, {
    read: (afterId, limit) =>
      db.tenant(organizationId, (tx) =>
        tx
          .select({ ...getTableColumns(files), processName: processes.name })
          .from(files)
          .leftJoin(processes, eq(processes.id, files.processId))
          .where(and(isWanted, afterId ? lt(files.id, afterId) : undefined))
          .orderBy(desc(files.id))
          .limit(limit),
      ),
    keyOf: ({ id }) => id,
    isKey: isUuid,
    count: () => db.tenant(organizationId, (tx) => tx.$count(files, isWanted)),
  });
}

/** Stores a file for every process of the organization to use. */
export function uploadFile(context: FileContext, actor: Actor, file: FileToWrite): Promise<FileHandle> {
  const owner = {
    organizationId: actor.organizationId,
    processId: null,
    runId: null,
    state: 'kept',
  } as const;
  return storeFile(context, owner, file, {
    whenWhole: (tx, { name, size }) =>
      recordAudit(tx, actor, { action: 'file.uploaded', subject: name, details: { size } }),
  });
}

export async function deleteFile(context: FileContext, actor: Actor, id: string): Promise<string> {
  const { organizationId, name, runId } = await requireFile(context, actor, id);
  await context.db.tenant(organizationId, async (tx) => {
    if (runId && (await tx.$count(runs, and(eq(runs.id, runId), HAS_NOT_ENDED))) > 0)
      throw new Refusal(
        'CONFLICT',
        `The run of "${name}" has not finished, and may need it. Wait or cancel, and then delete it.`,
      );
    // From here on nobody finds it, and the sweep finishes the removal if the store does not answer.
    await tx.update(files).set({ state: 'writing' }).where(eq(files.id, id));
    await recordAudit(tx, actor, { action: 'file.deleted', subject: name });
  });
  await removeFiles(context, organizationId, [id]).catch(leaveToSweep(context));
  return id;
}
