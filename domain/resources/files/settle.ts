import { and, eq, gt, inArray, like } from 'drizzle-orm';
import { files } from '@/db/schema/files';
import { runs } from '@/db/schema/runs';
import type { FileContext } from './context';
import { removeFiles } from './storing';

/** Gives files that came together to the run that was stored with them, or removes them if none was. */
export async function settleFiles(
  context: FileContext,
  { organizationId, processId }: { organizationId: string; processId: string },
  ids: string[],
): Promise<void> {
  const [first = ''] = ids;
  const isKept = await context.db.tenant(organizationId, async (tx) => {
    const [run] = await tx
      .select({ id: runs.id })
      .from(runs)
      .where(and(eq(runs.processId, processId), gt(runs.id, first), like(runs.files, `%"${first}"%`)))
      .orderBy(runs.id)
      .limit(1);
    if (run) await tx.update(files).set({ runId: run.id }).where(inArray(files.id, ids));
    return run !== undefined;
  });
  if (!isKept) await removeFiles(context, organizationId, ids);
}
