import { and, asc, desc, gt, inArray, isNotNull, isNull, lt, type SQL, sql } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import { runs } from '@/db/schema/runs';
import { Refusal } from '@/model/errors';
import { grouped } from '@/model/limits';
import type { Actor } from '../identity/actor';
import type { Platform } from '../platform';
import { hasWhatItTakes, RemovedRefusal } from '../retention/removed';
import { acceptRun, newRun, queueRun } from './accept';
import { auditBulkAction } from './audit';
import { requestCancellation } from './cancel';
import { matchingRuns, type RunFilter } from './filter';
import { type Run, SUMMARY_COLUMNS } from './queries';
import { prepareRepetition, startRetry } from './repeat';

export type BulkAction = 'cancel' | 'retry' | 'rerun';

export interface BulkResult {
  affected: number;
  skipped: number;
}

interface Action {
  suits(filter: RunFilter): SQL | undefined;
  order: 'oldest first' | 'newest first';
  /** Gives false if the run no longer suits it. */
  apply(platform: Platform, actor: Actor, run: Run): Promise<boolean>;
}

const RUNS_PER_BATCH = 100;
const MOST_IDS = 10_000;

const HAS_NO_RETRY = sql`not exists (select from ${runs} retry where retry.is_retry and retry.repeats_run_id = ${runs}.id)`;

/** Repeating a caller calls its subprocesses anew, so repeating those as well would do their work twice. */
function standsAlone({ ids }: RunFilter): SQL | undefined {
  return ids ? undefined : isNull(runs.caller);
}

const ACTIONS: Record<BulkAction, Action> = {
  cancel: {
    suits: () => and(isNull(runs.finishedAt), sql`not ${runs.cancelRequested}`),
    // The other way round, each cancellation would free a slot and start a held run that is next in line.
    order: 'newest first',
    apply: (platform, _actor, { organizationId, id }) =>
      requestCancellation(platform, { organizationId, runId: id }),
  },
  retry: {
    suits: (filter) =>
      and(
        inArray(runs.status, ['failed', 'cancelled']),
        HAS_NO_RETRY,
        standsAlone(filter),
        hasWhatItTakes('retry'),
      ),
    order: 'oldest first',
    apply: startRetry,
  },
  rerun: {
    // A retry stands for the run that it retries, and running both again would do one job twice.
    suits: (filter) =>
      and(
        isNotNull(runs.finishedAt),
        standsAlone(filter),
        filter.ids ? undefined : HAS_NO_RETRY,
        hasWhatItTakes('rerun'),
      ),
    order: 'oldest first',
    async apply(platform, actor, run) {
      const { published, trigger } = await prepareRepetition(platform, actor, run, 'rerun');
      // Express runs would all be in this process's memory at once, where Temporal takes them in turn.
      if (published.process.mode === 'express') await queueRun(platform, newRun(published, trigger));
      else await acceptRun(platform, published, trigger);
      return true;
    },
  },
};

function chosenRuns(actor: Actor, filter: RunFilter): SQL | undefined {
  if (filter.ids && filter.ids.length > MOST_IDS)
    throw new Refusal('BAD_INPUT', `The filter holds more than the limit of ${grouped(MOST_IDS)} ids.`);
  return matchingRuns(actor, filter);
}

/** How many runs a bulk action would affect now. */
export function countSuitedRuns(
  { db }: Platform,
  actor: Actor,
  name: BulkAction,
  filter: RunFilter,
): Promise<number> {
  const suited = and(chosenRuns(actor, filter), ACTIONS[name].suits(filter));
  return db.tenant(actor.organizationId, (tx) => tx.$count(runs, suited));
}

async function* readInBatches(
  { db }: Platform,
  { organizationId }: Actor,
  condition: SQL | undefined,
  order: Action['order'],
): AsyncGenerator<Run> {
  const [direction, isBeyond] = order === 'oldest first' ? [asc, gt] : [desc, lt];
  let last: Run | undefined;
  do {
    const remaining = and(condition, last && isBeyond(runs.id, last.id));
    const batch = await db.tenant(organizationId, (tx) =>
      tx
        .select(SUMMARY_COLUMNS)
        .from(runs)
        .where(remaining)
        .orderBy(direction(runs.id))
        .limit(RUNS_PER_BATCH),
    );
    yield* batch;
    last = batch[RUNS_PER_BATCH - 1];
  } while (last);
}

/** Retention can get to a run after its batch was read. */
function skipIfRemoved(error: unknown): false {
  if (error instanceof RemovedRefusal) return false;
  throw error;
}

/** Each run is a transaction of its own, so what was done before a fault stays done. */
export async function actOnRuns(
  platform: Platform,
  actor: Actor,
  name: BulkAction,
  filter: RunFilter,
): Promise<BulkResult> {
  const { suits, order, apply } = ACTIONS[name];
  // Every id that this process makes from now on is greater, so the runs that this starts are never chosen.
  const chosen = and(chosenRuns(actor, filter), lt(runs.id, uuidv7()));
  const matched = await platform.db.tenant(actor.organizationId, (tx) => tx.$count(runs, chosen));
  if (matched > 0) {
    await platform.db.tenant(actor.organizationId, (tx) =>
      auditBulkAction(tx, actor, name, { filter: JSON.parse(JSON.stringify(filter)), matched }),
    );
  }
  let affected = 0;
  for await (const run of readInBatches(platform, actor, and(chosen, suits(filter)), order)) {
    if (await apply(platform, actor, run).catch(skipIfRemoved)) affected += 1;
  }
  // A run can come to match the filter's status while this is under way.
  return { affected, skipped: Math.max(matched - affected, 0) };
}
