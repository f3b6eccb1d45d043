import { setTimeout } from 'node:timers/promises';
import { and, asc, desc, gt, inArray, isNotNull, isNull, lt, not, type SQL, sql } from 'drizzle-orm';
import { v7 as uuidv7 } from 'uuid';
import { runs } from '@/db/schema/runs';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { Refusal } from '@/model/errors';
import { grouped } from '@/model/limits';
import { acceptRun, newRun, queueRun } from './accept';
import { requestCancellation } from './cancel';
import type { AutomationContext } from './context';
import { matchingRuns, type RunFilter } from './filter';
import { IS_LATEST } from './lineage';
import { type Run, SUMMARY_COLUMNS } from './queries';
import { hasWhatItTakes, RemovedRefusal } from './removed';
import { isSuperseded, prepareRepetition, startRetry } from './repeat';
import { NEWS_MAX_AGE_MS } from './run-rows';
import { HAS_UNKNOWN_OUTCOME } from './unknown-outcomes';

export type BulkAction = 'cancel' | 'retry' | 'rerun';

export interface BulkResult {
  affected: number;
  skipped: number;
}

interface BulkCall {
  filter: RunFilter;
  /** Runs that are made after the call has begun have greater ids. */
  beganAtId: string;
}

interface Action {
  suits(filter: RunFilter): SQL | undefined;
  order: 'oldest first' | 'newest first';
  /** Gives false if the run no longer suits it. */
  apply(context: AutomationContext, actor: Actor, run: Run, call: BulkCall): Promise<boolean>;
}

const RUNS_PER_BATCH = 100;
const MAX_IDS = 10_000;

/** Repeating a caller calls its subprocesses anew, so repeating those as well would do their work twice. */
function standsAlone({ ids }: RunFilter): SQL | undefined {
  return ids ? undefined : isNull(runs.caller);
}

const ACTIONS: Record<BulkAction, Action> = {
  cancel: {
    suits: () => and(isNull(runs.finishedAt), sql`not ${runs.cancelRequested}`),
    // The other way round, each cancellation would free a slot and start a held run that is next in line.
    order: 'newest first',
    apply: (context, _actor, { organizationId, id }) =>
      requestCancellation(context, { organizationId, runId: id }),
  },
  retry: {
    suits: (filter) =>
      and(
        inArray(runs.status, ['failed', 'cancelled']),
        IS_LATEST,
        standsAlone(filter),
        hasWhatItTakes('retry'),
        not(HAS_UNKNOWN_OUTCOME),
      ),
    order: 'oldest first',
    apply: (context, actor, run) => startRetry(context, actor, run),
  },
  rerun: {
    // The latest run stands for its lineage, and running several of them again would do one job twice.
    suits: (filter) =>
      and(
        isNotNull(runs.finishedAt),
        standsAlone(filter),
        filter.ids ? undefined : IS_LATEST,
        hasWhatItTakes('rerun'),
      ),
    order: 'oldest first',
    async apply(context, actor, run, { filter, beganAtId }) {
      const { latest, published, trigger } = await prepareRepetition(context, actor, run, 'rerun');
      if (!latest.finishedAt || latest.id > (filter.ids ? beganAtId : run.id)) return false;
      if (run.caller && (await isSuperseded(context, actor, run))) return false;
      // Inline, they would all make their calls at once, where Temporal takes them in turn.
      const { isDuplicate } = await (published.process.mode === 'pure'
        ? acceptRun(context, published, trigger)
        : queueRun(context, newRun(published, trigger)));
      return !isDuplicate;
    },
  },
};

function chosenRuns(actor: Actor, filter: RunFilter): SQL | undefined {
  if (filter.ids && filter.ids.length > MAX_IDS)
    throw new Refusal('BAD_INPUT', `The filter holds more than the limit of ${grouped(MAX_IDS)} ids.`);
  return matchingRuns(actor, filter);
}

/** How many runs a bulk action would affect now. */
export function countSuitedRuns(
  { db }: DbContext,
  actor: Actor,
  name: BulkAction,
  filter: RunFilter,
): Promise<number> {
  const suited = and(chosenRuns(actor, filter), ACTIONS[name].suits(filter));
  return db.tenant(actor.organizationId, (tx) => tx.$count(runs, suited));
}

async function* readInBatches(
  { db }: DbContext,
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
  context: AutomationContext,
  actor: Actor,
  name: BulkAction,
  filter: RunFilter,
): Promise<BulkResult> {
  const { suits, order, apply } = ACTIONS[name];
  // Every id that this process makes from now on is greater, so the runs that this starts are never chosen.
  const beganAtId = uuidv7();
  const chosen = and(chosenRuns(actor, filter), lt(runs.id, beganAtId));
  const matched = await context.db.tenant(actor.organizationId, async (tx) => {
    const count = await tx.$count(runs, chosen);
    const details = { filter: JSON.parse(JSON.stringify(filter)), matched: count };
    // One event stands for them all, and comes first, since a fault may end the work at any run.
    if (count > 0) await recordAudit(tx, actor, { action: `run.bulk_${name}`, details });
    return count;
  });
  let affected = 0;
  let heardAt = 0;
  for await (const run of readInBatches(context, actor, and(chosen, suits(filter)), order)) {
    if (await apply(context, actor, run, { filter, beganAtId }).catch(skipIfRemoved)) affected += 1;
    if (name === 'cancel' && run.mode === 'express') heardAt = Date.now() + NEWS_MAX_AGE_MS;
  }
  if (heardAt > Date.now()) await setTimeout(heardAt - Date.now());
  // A run can come to match the filter's status while this is under way.
  return { affected, skipped: Math.max(matched - affected, 0) };
}
