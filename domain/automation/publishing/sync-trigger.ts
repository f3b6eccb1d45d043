import { sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { triggers } from '@/db/schema/triggers';
import type { CompiledProcess } from '@/engine/compile/graph/compiled';
import { nextDueTime, scheduleTrigger } from '@/nodes/core/triggers/schedule';
import { syncMailWatch } from '../mail/watches';
import type { Process } from '../processes/queries';
import { triggerConfig } from '../processes/trigger-config';

/** Part of publishing, so that no version is ever live without its trigger. */
export async function syncTrigger(
  tx: Queries,
  { id: processId, organizationId }: Process,
  compiled: CompiledProcess,
): Promise<void> {
  const schedule = triggerConfig(compiled, scheduleTrigger);
  const dueAt = schedule ? nextDueTime(schedule, new Date()) : null;
  const state = {
    type: compiled.trigger.definition.type,
    timing: schedule ? `${schedule.cron ?? schedule.intervalSeconds} ${schedule.timezone}` : null,
    dueAt,
    checkAt: dueAt,
    lastError: null,
  };
  await tx
    .insert(triggers)
    .values({ processId, organizationId, ...state })
    .onConflictDoUpdate({
      target: triggers.processId,
      set: state,
      setWhere: sql`(${triggers.type}, ${triggers.timing}) is distinct from (excluded.type, excluded.timing)`,
    });
  await syncMailWatch(tx, { processId, organizationId }, compiled);
}
