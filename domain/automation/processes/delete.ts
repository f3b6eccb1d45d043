import { and, eq, isNull } from 'drizzle-orm';
import { files } from '@/db/schema/files';
import { processes } from '@/db/schema/processes';
import { runs } from '@/db/schema/runs';
import type { Actor } from '@/domain/access/actor';
import type { FileContext } from '@/domain/resources/files/context';
import { Refusal } from '@/model/errors';
import { grouped } from '@/model/limits';
import { countRunsOf } from '../statistics/counting';
import { auditProcess } from './audit';
import type { ProcessContext } from './context';
import { requireProcess } from './queries';

/** Removes a process with its versions, runs and files. Its statistics stay. */
export async function deleteProcess(
  context: ProcessContext & FileContext,
  actor: Actor,
  id: string,
): Promise<string> {
  const process = await requireProcess(context, actor, id);
  const { organizationId, name } = process;
  await countRunsOf(context.db, organizationId);
  await context.db.tenant(organizationId, async (tx) => {
    // A new run or file refers to this row, so none can arrive while it is locked.
    await tx.select({ id: processes.id }).from(processes).where(eq(processes.id, id)).for('update');
    const unfinished = await tx.$count(runs, and(eq(runs.processId, id), isNull(runs.finishedAt)));
    if (unfinished > 0) {
      const count = unfinished === 1 ? 'a run that has' : `${grouped(unfinished)} runs that have`;
      throw new Refusal(
        'CONFLICT',
        `"${name}" has ${count} not finished. Wait or cancel, and then delete it.`,
      );
    }
    // The rows go only with the commit, so a failure here leaves no bytes that no row names.
    const stored = await tx.delete(files).where(eq(files.processId, id)).returning({ id: files.id });
    for (const file of stored) await context.files.remove({ organizationId, id: file.id });
    await tx.delete(runs).where(eq(runs.processId, id));
    await tx.delete(processes).where(eq(processes.id, id));
    await auditProcess(tx, actor, process, 'deleted');
  });
  return process.id;
}
