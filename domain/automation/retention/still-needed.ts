import { type SQL, sql } from 'drizzle-orm';
import { files } from '@/db/schema/files';
import { itemTransitions } from '@/db/schema/items';
import { runs } from '@/db/schema/runs';

// Each condition is about the row of `runs` in the query around it.

const REASONS = {
  isUnfinished: sql`runs.finished_at is null`,
  isNotInTheStatistics: sql`not runs.counted`,
  itsFailureIsUnreported: sql`runs.failure_unreported`,
  itsCallerIsUnfinished: sql`exists (select from ${runs} caller
    where caller.id = substring(runs.caller from '"runId":"([0-9a-f-]{36})"')::uuid and caller.finished_at is null)`,
  itsRetryIsUnfinished: sql`exists (select from ${runs} retry
    where retry.is_retry and retry.repeats_run_id = runs.id and retry.finished_at is null)`,
  // The sweep of files tells by its steps' outputs which to keep.
  itsFilesAreUndecided: sql`exists (select from ${files} where files.run_id = runs.id and files.state = 'made')`,
};

const REASONS_TO_KEEP_ITS_ROW = {
  // The earlier run could otherwise be retried a second time.
  itRetriesAStoredRun: sql`runs.is_retry and exists (select from ${runs} earlier where earlier.id = runs.repeats_run_id)`,
  // What started these two is offered again until every listener has it, and only their keys stop a second run.
  aFailureMayComeAgain: sql`runs.trigger_type = 'failure' and exists (select from ${runs} failed
    where failed.failure_unreported and failed.id < runs.id)`,
  aTransitionMayComeAgain: sql`runs.trigger_type = 'item' and exists (select from ${itemTransitions}
    where owes_runs and observation_time <= runs.created_at)`,
};

function anyOf(reasons: Record<string, SQL>): SQL {
  return sql`((${sql.join(Object.values(reasons), sql`) or (`)}))`;
}

/** Nothing of it may go yet, however old it is. */
export const IS_STILL_NEEDED = anyOf(REASONS);

export const ITS_ROW_IS_STILL_NEEDED = anyOf({ ...REASONS, ...REASONS_TO_KEEP_ITS_ROW });
