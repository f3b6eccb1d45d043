import { and, eq, isNull, lt, sql } from 'drizzle-orm';
import { installationFacts } from '@/db/schema/installation';
import { runs } from '@/db/schema/runs';
import { systemTransaction } from '@/db/system';
import { RESTORED_FACT } from '@/domain/access/installation/facts';
import type { AutomationContext } from '../runs/context';

const ENDED_AT_ONCE = 50;

/**
 * After a restore, Temporal may hold workflows that are ahead of their runs, and would ask for steps whose inputs
 * are not stored. So before any worker takes work, they are ended, and recovery starts each run afresh. The lock on
 * the restore's mark makes other workers wait. Workflows of runs that the backup lacks fail by themselves.
 */
export async function abandonStaleWorkflows({ db, workflows, log }: AutomationContext): Promise<void> {
  await systemTransaction(db, async (tx) => {
    const marks = await tx
      .delete(installationFacts)
      .where(eq(installationFacts.name, RESTORED_FACT))
      .returning();
    if (marks.length === 0) return;
    const isDriven = and(isNull(runs.finishedAt), eq(runs.held, false));
    const restored = await tx
      .select({ organizationId: runs.organizationId, runId: runs.id })
      .from(runs)
      .where(isDriven);
    for (let start = 0; start < restored.length; start += ENDED_AT_ONCE)
      await Promise.all(restored.slice(start, start + ENDED_AT_ONCE).map((run) => workflows.abandon(run)));
    // Recovery may have woken some a moment ago, and would not look again for two minutes.
    await tx
      .update(runs)
      .set({ checkAt: sql`now()` })
      .where(and(isDriven, eq(runs.mode, 'durable'), lt(runs.checkAt, sql`now() + interval '2 minutes'`)));
    log.info({ runs: restored.length }, 'The unfinished runs of the backup go on from where it left them.');
  });
}
