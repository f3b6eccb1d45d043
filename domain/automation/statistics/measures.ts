import { type SQL, sql } from 'drizzle-orm';
import { binOf, millisecondsBetween } from './durations';

// What one run adds to the statistics. Counting and the reading of uncounted runs share it, so they cannot disagree.

export const MEASURED_COLUMNS = sql`id, organization_id, process_id, status, is_retry, created_at, finished_at`;

/** Adds each run's tokens, and the `bin` of its duration if it has ended. `source` has the measured columns. */
export function measuredRuns(source: SQL): SQL {
  const duration = millisecondsBetween(sql`run.created_at`, sql`run.finished_at`);
  return sql`(
    select run.*, case when run.finished_at is not null then ${binOf(duration)} end as bin, tokens.*
    from ${source} as run,
    lateral (
      select coalesce(sum(prompt_tokens), 0) as prompt_tokens, coalesce(sum(completion_tokens), 0) as completion_tokens
      from model_calls where run_id = run.id
    ) as tokens)`;
}

/** A retry begins with copies of the earlier run's steps, which have been counted there. */
export function isOwnStep(run: SQL): SQL {
  return sql`not (${run}.is_retry and step.finished_at <= ${run}.created_at)`;
}

/**
 * A loop or a try fails with its body, but the error names the node at fault. The error is searched as text,
 * as PostgreSQL's JSON refuses some of users' strings.
 */
export const IS_OWN_FAILURE = sql`step.status = 'failed' and strpos(step.error, '"node":"' || step.node || '"') > 0`;

/** A row for each step that the runs took, with its `ms` and whether it `failed`. */
export function measuredSteps(source: SQL): SQL {
  const startedAt = sql`greatest(step.started_at, run.created_at)`;
  // The offset keeps the planner to the steps' index, whatever it guesses about the number of runs.
  return sql`(
    select run.organization_id, run.process_id, run.created_at, measured.*
    from ${source} as run,
    lateral (
      select step.node, ${millisecondsBetween(startedAt, sql`step.finished_at`)} as ms, ${IS_OWN_FAILURE} as failed
      from steps as step where step.run_id = run.id and step.finished_at is not null and ${isOwnStep(sql`run`)}
      offset 0
    ) as measured)`;
}
