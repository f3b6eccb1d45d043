import { eq, max, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { processes, processVersions, type SchemaCopies } from '@/db/schema/processes';
import type { Actor } from '@/domain/access/actor';
import { type Checks, refuseProcess } from '@/engine/compile/compile-process';
import type { CompiledProcess } from '@/engine/compile/graph/compiled';
import type { Json } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { auditProcess } from '../processes/audit';
import { readDraft } from '../processes/drafts';
import { PROCESS_COLUMNS, type Process, requireProcess } from '../processes/queries';
import { copySchemas, reviewWithCopies } from '../processes/schema-copies';
import type { AutomationContext } from '../runs/context';
import { syncTrigger } from './sync-trigger';

export interface Publishable {
  file: Json;
  schemas: SchemaCopies;
  compiled: CompiledProcess;
}

/** Without `copies`, it takes the schemas that the file names as they are now. */
export async function publishable(
  tx: Queries,
  file: Json,
  { copies, checks }: { copies?: SchemaCopies | null; checks?: Checks } = {},
): Promise<Publishable> {
  const schemas = copies ?? (await copySchemas(tx, file));
  const { process: compiled, problems } = reviewWithCopies(file, schemas, checks);
  if (!compiled) throw refuseProcess(problems);
  return { file, schemas, compiled };
}

/** The caller has locked the process's row, so version numbers cannot collide. */
export async function addVersion(
  tx: Queries,
  process: Process,
  { file, schemas, compiled }: Publishable,
): Promise<Process> {
  const { id: processId, organizationId } = process;
  await syncTrigger(tx, process, compiled);
  const [latest] = await tx
    .select({ number: max(processVersions.number) })
    .from(processVersions)
    .where(eq(processVersions.processId, processId));
  const id = crypto.randomUUID();
  await tx.insert(processVersions).values({
    id,
    organizationId,
    processId,
    number: (latest?.number ?? 0) + 1,
    file,
    schemas: schemas.length > 0 ? schemas : null,
  });
  const [published] = await tx
    .update(processes)
    .set({ publishedVersionId: id, updatedAt: sql`now()` })
    .where(eq(processes.id, processId))
    .returning(PROCESS_COLUMNS);
  return published as Process;
}

/** With a `revision`, only if the draft is still that one. */
export async function publishDraft(
  context: AutomationContext,
  actor: Actor,
  id: string,
  revision?: number,
): Promise<Process> {
  const process = await requireProcess(context, actor, id);
  await context.floor.checkTrigger(actor, await readDraft(context, process));
  return context.db.tenant(actor.organizationId, async (tx) => {
    const [row] = await tx
      .select({ draft: processes.draft, revision: processes.draftRevision })
      .from(processes)
      .where(eq(processes.id, id))
      .for('no key update');
    if (revision !== undefined && revision !== row?.revision)
      throw new Refusal(
        'CONFLICT',
        'Someone else has changed this draft since you read it, so nothing was published.',
      );
    const published = await addVersion(tx, process, await publishable(tx, row?.draft ?? null));
    await auditProcess(tx, actor, published, 'published');
    return published;
  });
}
