import { type SQL, sql } from 'drizzle-orm';
import type { Database } from '@/db/database';
import type { Actor } from '@/domain/access/actor';
import { MEASURED_COLUMNS } from '@/domain/automation/statistics/measures';
import { isUuid } from '@/domain/kit/validate';
import type { Period } from './periods';

/** The runs that figures are of: those accepted in the period, of one process or of all. */
export interface Scope extends Period {
  processId?: string | null | undefined;
}

/** Undefined if every process is wanted and allowed. */
export function amongProcesses({ allowedProcessIds }: Actor, { processId }: Scope): SQL | undefined {
  const ids =
    typeof processId === 'string'
      ? [processId].filter((id) => isUuid(id) && (allowedProcessIds?.includes(id) ?? true))
      : allowedProcessIds;
  if (!ids) return undefined;
  return ids.length > 0 ? sql`process_id in ${ids}` : sql`false`;
}

/**
 * The runs in a period that meet the condition of a partial index. The offset leaves the planner no other
 * index to choose: these runs are few, even when its estimate from before they were counted says otherwise.
 */
export function liveRuns(indexed: SQL, { from, to }: Period, processes: SQL | undefined): SQL {
  return sql`(
    select * from (select ${MEASURED_COLUMNS} from runs where ${indexed} offset 0) as run
    where created_at >= ${from.toISOString()} and created_at < ${to.toISOString()} and ${processes ?? sql`true`})`;
}

/** One statement sees the sums and the uncounted runs at the same moment, so that no run is in both or neither. */
export function readFigures<Row>(db: Database, { organizationId }: Actor, statement: SQL): Promise<Row[]> {
  return db.tenant(organizationId, async (tx) => {
    await tx.execute(sql`
      select set_config('jit', 'off', true), set_config('enable_seqscan', 'off', true), set_config('work_mem', '32MB', true)`);
    return [...(await tx.execute(statement))] as Row[];
  });
}
