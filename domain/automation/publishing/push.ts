import type { Queries } from '@/db/database';
import { processes, type SchemaCopies } from '@/db/schema/processes';
import type { Actor } from '@/domain/access/actor';
import { hasUnpublishedChanges, isSameFile } from '@/engine/compile/same-file';
import type { Json, JsonObject } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { auditProcess } from '../processes/audit';
import { replaceDraft } from '../processes/drafts';
import { PROCESS_COLUMNS, type Process } from '../processes/queries';
import type { AutomationContext } from '../runs/context';
import { addVersion, type Publishable, publishable } from './publish';
import { type DraftState, readDraftState } from './unpublished';

/** Locks the process of the file's name, which is created if there is none. */
export async function claimProcess(
  tx: Queries,
  organizationId: string,
  { file, compiled }: Publishable,
): Promise<{ process: Process; isNew: boolean }> {
  const { name } = compiled.file;
  const id = crypto.randomUUID();
  const [process] = await tx
    .insert(processes)
    .values({ id, organizationId, name, draft: file })
    .onConflictDoUpdate({ target: [processes.organizationId, processes.name], set: { name } })
    .returning(PROCESS_COLUMNS);
  return { process: process as Process, isNew: process?.id === id };
}

function textOf(schemas: SchemaCopies | null): string {
  return JSON.stringify((schemas ?? []).toSorted((a, b) => (a.name < b.name ? -1 : 1)));
}

function isPublished({ file, schemas }: Publishable, { published }: DraftState): boolean {
  return (
    published !== null &&
    isSameFile(file as JsonObject, published.file) &&
    textOf(schemas) === textOf(published.schemas)
  );
}

/**
 * Creates or updates the process of the file's name, and publishes it unless it is published already.
 * A refused file changes nothing.
 */
export async function pushProcess(
  context: AutomationContext,
  actor: Actor,
  file: Json,
  force: boolean,
): Promise<Process> {
  await context.floor.checkTrigger(actor, file);
  return context.db.tenant(actor.organizationId, async (tx) => {
    const version = await publishable(tx, file);
    let { process, isNew } = await claimProcess(tx, actor.organizationId, version);
    if (isNew) await auditProcess(tx, actor, process, 'created');

    const state = await readDraftState(tx, process.id);
    if (!isSameFile(file as JsonObject, state.draft)) {
      if (!force && hasUnpublishedChanges(state.draft, state.published?.file)) {
        throw new Refusal(
          'CONFLICT',
          `The draft of "${process.name}" has unpublished changes; publish them first, or discard them with force (--force).`,
        );
      }
      process = await replaceDraft(tx, process.id, file);
    }
    if (isPublished(version, state)) return process;
    const pushed = await addVersion(tx, process, version);
    await auditProcess(tx, actor, pushed, 'published');
    return pushed;
  });
}
