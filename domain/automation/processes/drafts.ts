import { and, eq, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { processes } from '@/db/schema/processes';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { refuseProcess } from '@/engine/compile/compile-process';
import { readProcessFile } from '@/engine/compile/read-file';
import type { Json, JsonObject } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { auditProcess } from './audit';
import { checkFileSize } from './check';
import type { ProcessContext } from './context';
import { PROCESS_COLUMNS, type Process, requireProcess } from './queries';

function nameOfDraft(draft: Json): string {
  checkFileSize(draft);
  const read = readProcessFile(draft);
  if ('problems' in read) throw refuseProcess(read.problems);
  return read.file.name;
}

export async function createProcess({ db }: DbContext, actor: Actor, draft: Json): Promise<Process> {
  const name = nameOfDraft(draft);
  const { organizationId } = actor;
  return db
    .tenant(organizationId, async (tx) => {
      const [created] = await tx
        .insert(processes)
        .values({ organizationId, name, draft })
        .returning(PROCESS_COLUMNS);
      await auditProcess(tx, actor, created as Process, 'created');
      return created as Process;
    })
    .catch(refuseTakenName('process', name, {}));
}

/** `revision` is that of the draft that was edited, so that nobody's save overwrites another's unseen. */
export async function saveDraft(
  context: ProcessContext,
  actor: Actor,
  id: string,
  draft: Json,
  revision: number,
): Promise<Process> {
  const before = await requireProcess(context, actor, id);
  const name = nameOfDraft(draft);
  const saved = await context.db
    .tenant(actor.organizationId, async (tx) => {
      const [row] = await tx
        .update(processes)
        .set({ name, draft, draftRevision: revision + 1, updatedAt: sql`now()` })
        .where(and(eq(processes.id, id), eq(processes.draftRevision, revision)))
        .returning(PROCESS_COLUMNS);
      if (row && name !== before.name) await auditProcess(tx, actor, row, 'renamed');
      return row;
    })
    .catch(refuseTakenName('process', name, {}));
  if (!saved)
    throw new Refusal('CONFLICT', 'Someone else has changed this draft since you read it; read it again.');
  return saved;
}

/** The caller has locked the process's row, and the file has the process's name. */
export async function replaceDraft(tx: Queries, id: string, draft: Json): Promise<Process> {
  const [process] = await tx
    .update(processes)
    .set({ draft, draftRevision: sql`${processes.draftRevision} + 1`, updatedAt: sql`now()` })
    .where(eq(processes.id, id))
    .returning(PROCESS_COLUMNS);
  return process as Process;
}

/** The name is a part of the draft, so an editor that has the draft open is told of the change. */
export async function renameProcess(
  context: ProcessContext,
  actor: Actor,
  id: string,
  name: string,
): Promise<Process> {
  const process = await requireProcess(context, actor, id);
  const draft = (await readDraft(context, process)) as JsonObject;
  return saveDraft(context, actor, id, { ...draft, name }, process.draftRevision);
}

export async function readDraft({ db }: DbContext, { id, organizationId }: Process): Promise<Json> {
  const [row] = await db.tenant(organizationId, (tx) =>
    tx.select({ draft: processes.draft }).from(processes).where(eq(processes.id, id)),
  );
  return row?.draft ?? null;
}
