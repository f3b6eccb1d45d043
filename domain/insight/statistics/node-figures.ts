import { sql } from 'drizzle-orm';
import type { Database } from '@/db/database';
import { AWAITS_COUNTING } from '@/db/schema/runs';
import type { Actor } from '@/domain/access/actor';
import { measuredSteps } from '@/domain/automation/statistics/measures';
import { wholeQuarters } from './periods';
import { amongProcesses, liveRuns, readFigures, type Scope } from './scope';
import { slotsOf } from './slot-ranges';

/** A node's steps in the runs that were accepted in a period and have ended. */
export interface NodeFigures {
  processId: string;
  node: string;
  steps: number;
  /** Also those that an error edge or a try dealt with. */
  failures: number;
  /** From a step's start to its end, with its waits, retries and bodies. */
  meanMs: number;
  longestMs: number;
}

/** Those with the most failures first, and then those that took most time. The caller checks for `analytics:read`. */
export function readNodeFigures(
  { db }: { db: Database },
  actor: Actor,
  scope: Scope,
  limit: number,
): Promise<NodeFigures[]> {
  const range = wholeQuarters(scope);
  const processes = amongProcesses(actor, scope);
  const statement = sql`
    select process_id as "processId", node, sum(steps)::float8 as steps, sum(failures)::float8 as failures,
      (sum(total_ms) / sum(steps))::float8 as "meanMs", max(longest_ms)::float8 as "longestMs"
    from (
      select process_id, node, steps, failures, total_ms, longest_ms
      from ${slotsOf(sql`node_statistics`, [range], processes ?? sql`true`)} as slot
      union all
      select process_id, node, 1, failed::int, ms, ms
      from ${measuredSteps(liveRuns(AWAITS_COUNTING, range, processes))} as step
    ) as parts
    group by 1, 2 order by sum(failures) desc, sum(total_ms) desc, 1, 2 limit ${limit}`;
  return readFigures(db, actor, statement);
}
