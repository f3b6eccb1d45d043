import { and, eq, exists, sql } from 'drizzle-orm';
import { processes } from '@/db/schema/processes';
import { runs } from '@/db/schema/runs';
import { system } from '@/db/system';
import { admitRuns, breakDeadlock } from '../runs/admission';
import type { AutomationContext } from '../runs/context';

/** Makes good any admission that a crash or a change of limit left undone, and ends deadlocks. */
export async function admitAllRuns(context: AutomationContext): Promise<void> {
  const withHeldRuns = await system(context.db, (queries) => {
    const held = queries
      .select({ id: runs.id })
      .from(runs)
      .where(and(eq(runs.processId, processes.id), sql`${runs.held}`));
    return queries
      .select({ organizationId: processes.organizationId, processId: processes.id })
      .from(processes)
      .where(and(eq(processes.paused, false), exists(held)));
  });
  const faults: unknown[] = [];
  // One process's fault must not keep the others' runs held.
  for (const address of withHeldRuns) await admitRuns(context, address).catch((error) => faults.push(error));
  for (const [organizationId, full] of Map.groupBy(withHeldRuns, (address) => address.organizationId))
    await breakDeadlock(context, organizationId, full).catch((error) => faults.push(error));
  if (faults.length > 0) throw faults[0];
}
