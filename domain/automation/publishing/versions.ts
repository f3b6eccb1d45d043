import { and, desc, eq, lt } from 'drizzle-orm';
import { processVersions } from '@/db/schema/processes';
import type { Actor } from '@/domain/access/actor';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { requireFound } from '@/domain/kit/rows';
import { hasUnpublishedChanges } from '@/engine/compile/same-file';
import type { JsonObject } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { auditProcess } from '../processes/audit';
import type { ProcessContext } from '../processes/context';
import { replaceDraft } from '../processes/drafts';
import { lockProcess, type Process, requireProcess } from '../processes/queries';
import type { StoredVersion } from '../processes/version-cache';
import { addVersion, publishable } from './publish';
import { readDraftState } from './unpublished';

/** Newest first. */
export function listVersions(
  { db, versions }: ProcessContext,
  { id: processId, organizationId }: Process,
  request: PageRequest,
): Promise<Page<StoredVersion>> {
  const isOwn = eq(processVersions.processId, processId);
  return readPage(request, {
    async read(afterNumber, limit) {
      const rows = await db.tenant(organizationId, (tx) =>
        tx
          .select({ id: processVersions.id })
          .from(processVersions)
          .where(and(isOwn, afterNumber ? lt(processVersions.number, Number(afterNumber)) : undefined))
          .orderBy(desc(processVersions.number))
          .limit(limit),
      );
      const page: StoredVersion[] = [];
      // One at a time, as each may take a connection and has to be compiled.
      for (const { id } of rows) page.push(await versions.getStored(organizationId, id));
      return page;
    },
    keyOf: ({ number }) => String(number),
    isKey: (text) => /^\d{1,9}$/.test(text),
    count: () => db.tenant(organizationId, (tx) => tx.$count(processVersions, isOwn)),
  });
}

/** Publishes an earlier version's file and schemas as a new version. The draft follows, unless it has unpublished changes. */
export async function rollBackProcess(
  context: ProcessContext,
  actor: Actor,
  id: string,
  number: number,
): Promise<Process> {
  const { organizationId } = await requireProcess(context, actor, id);
  return context.db.tenant(organizationId, async (tx) => {
    const locked = requireFound('process', await lockProcess(tx, id));
    const { name, publishedVersionId } = locked;
    const [earlier] = await tx
      .select()
      .from(processVersions)
      .where(and(eq(processVersions.processId, id), eq(processVersions.number, number)));
    if (!earlier) throw new Refusal('NOT_FOUND', `The process "${name}" has no version ${number}.`);
    if (earlier.id === publishedVersionId)
      throw new Refusal('CONFLICT', `Version ${number} is the published one already.`);
    // The name that it had then may be another process's by now.
    const file = { ...(earlier.file as JsonObject), name };
    const version = await publishable(tx, file, { copies: earlier.schemas, checks: 'run' });
    const state = await readDraftState(tx, id);
    if (!hasUnpublishedChanges(state.draft, state.published?.file)) await replaceDraft(tx, id, file);
    const published = await addVersion(tx, locked, version);
    await auditProcess(tx, actor, published, 'rolled_back', { to: number });
    return published;
  });
}
