import { and, eq, isNotNull } from 'drizzle-orm';
import { processes } from '@/db/schema/processes';
import { type Actor, amongAllowedProcesses } from '@/domain/access/actor';
import { hasId, idsOf } from '@/domain/kit/rows';
import { PROCESS_COLUMNS, type Process } from '../processes/queries';
import type { AutomationContext } from '../runs/context';
import { healthOf, readTriggerStates } from './health';

/** The processes whose trigger is failing or overdue, by name. */
export async function findTroubledProcesses(
  context: AutomationContext,
  actor: Actor,
  processId: string | null | undefined,
): Promise<Process[]> {
  const isWanted = and(
    isNotNull(processes.publishedVersionId),
    eq(processes.paused, false),
    amongAllowedProcesses(actor, processes.id),
    typeof processId === 'string' ? hasId(processes.id, processId) : undefined,
  );
  const candidates = await context.db.tenant(actor.organizationId, (tx) =>
    tx.select(PROCESS_COLUMNS).from(processes).where(isWanted).orderBy(processes.name),
  );
  const ids = idsOf(candidates);
  const states = new Map(
    (await readTriggerStates(context, actor, ids)).map((state) => [state.processId, state]),
  );
  const troubled: Process[] = [];
  // One at a time, as a device's trigger costs a query and there may be hundreds.
  for (const process of candidates) {
    const state = states.get(process.id);
    if (state && (await healthOf(context, process, state)).status !== 'active') troubled.push(process);
  }
  return troubled;
}
