import { and, eq, gt, inArray, lt, lte, type SQL, sql } from 'drizzle-orm';
import { NIL, v7 as uuidv7 } from 'uuid';
import type { Queries } from '@/db/database';
import { processes } from '@/db/schema/processes';
import { retentionCursors, retentionDeferrals } from '@/db/schema/retention';
import { runs, steps } from '@/db/schema/runs';
import { idsOf } from '@/domain/kit/rows';
import { REMOVALS } from './removals';
import type { Rule } from './rules';
import { IS_STILL_NEEDED, ITS_ROW_IS_STILL_NEEDED } from './still-needed';

export const RUNS_PER_BATCH = 500;
/** A run that has more is a batch by itself. */
const STEPS_PER_BATCH = 5_000;
const LOOK_AGAIN_MS = 60_000;

/** One rule at work on one process. */
export interface Walk {
  organizationId: string;
  processId: string;
  rule: Rule;
  now: Date;
}

/** A run with a higher id began too late to have ended long enough ago. */
function horizonOf({ rule, now }: Pick<Walk, 'rule' | 'now'>): string {
  return uuidv7({ msecs: now.getTime() - rule.ageMs, seq: 0, random: new Uint8Array(16) });
}

function isAhead(walk: Pick<Walk, 'rule' | 'now'>, processId: string | SQL): SQL | undefined {
  const { afterId, rule } = retentionCursors;
  const cursor = sql`(select ${afterId} from ${retentionCursors} where ${retentionCursors.processId} = ${processId} and ${rule} = ${walk.rule.name})`;
  return and(
    eq(runs.processId, processId),
    gt(runs.id, sql`coalesce(${cursor}, ${NIL})`),
    lt(runs.id, horizonOf(walk)),
  );
}

function isDueAgain({ rule, now }: Pick<Walk, 'rule' | 'now'>, processId: string | SQL): SQL | undefined {
  const deferrals = retentionDeferrals;
  return and(eq(deferrals.processId, processId), eq(deferrals.rule, rule.name), lte(deferrals.lookAt, now));
}

/** For a query of `processes`. */
export function hasRunsToLookAt(rule: Rule, now: Date): SQL {
  const processId = sql`${processes.id}`;
  return sql`((select ${runs.id} from ${runs} where ${isAhead({ rule, now }, processId)} order by 1 limit 1) is not null
    or exists (select from ${retentionDeferrals} where ${isDueAgain({ rule, now }, processId)}))`;
}

/** The first of these ids, which are in order, that have few enough steps together. */
async function withinStepLimit(tx: Queries, rows: { id: string }[]): Promise<string[]> {
  const ids = idsOf(rows);
  const [over] = await tx
    .select({ runId: steps.runId })
    .from(steps)
    .where(inArray(steps.runId, ids))
    .orderBy(steps.runId)
    .offset(STEPS_PER_BATCH)
    .limit(1);
  return over ? ids.slice(0, Math.max(ids.indexOf(over.runId), 1)) : ids;
}

async function takeDeferred(tx: Queries, walk: Walk): Promise<string[]> {
  const { runId, rule, lookAt } = retentionDeferrals;
  const due = await tx
    .select({ id: runId })
    .from(retentionDeferrals)
    .where(isDueAgain(walk, walk.processId))
    .orderBy(lookAt)
    .limit(RUNS_PER_BATCH);
  if (due.length === 0) return [];
  const ids = await withinStepLimit(
    tx,
    due.toSorted((a, b) => (a.id < b.id ? -1 : 1)),
  );
  await tx.delete(retentionDeferrals).where(and(inArray(runId, ids), eq(rule, walk.rule.name)));
  return ids;
}

async function takeNext(tx: Queries, walk: Walk): Promise<string[]> {
  const { organizationId, processId, rule } = walk;
  const next = await tx
    .select({ id: runs.id })
    .from(runs)
    .where(isAhead(walk, processId))
    .orderBy(runs.id)
    .limit(RUNS_PER_BATCH);
  const ids = await withinStepLimit(tx, next);
  const afterId = ids.at(-1);
  if (afterId)
    await tx
      .insert(retentionCursors)
      .values({ organizationId, processId, rule: rule.name, afterId })
      .onConflictDoUpdate({ target: [retentionCursors.processId, retentionCursors.rule], set: { afterId } });
  return ids;
}

/**
 * Locks those of the runs that ended by then and that nothing needs. A retry holds the earlier run while it copies
 * from it, so the runs are judged once more when no such thing can begin.
 */
export async function lockFreeRuns(
  tx: Queries,
  among: SQL | undefined,
  endedBy: Date,
  isNeeded: SQL,
): Promise<string[]> {
  const isFree = and(lte(runs.finishedAt, endedBy), sql`not ${isNeeded}`);
  const locked = await tx
    .select({ id: runs.id })
    .from(runs)
    .where(and(among, isFree))
    .for('update', { skipLocked: true });
  const isLocked = inArray(runs.id, idsOf(locked));
  return idsOf(await tx.select({ id: runs.id }).from(runs).where(and(isLocked, isFree)));
}

/** An unfinished run will end after now, so it cannot be due before a whole age has passed. */
async function defer(
  tx: Queries,
  { organizationId, processId, rule, now }: Walk,
  ids: string[],
): Promise<void> {
  const waiting = await tx
    .select({ runId: runs.id, finishedAt: runs.finishedAt })
    .from(runs)
    .where(and(inArray(runs.id, ids), rule.concerns));
  const rows = waiting.map(({ runId, finishedAt }) => {
    const lookAt = new Date(
      Math.max((finishedAt ?? now).getTime() + rule.ageMs, now.getTime() + LOOK_AGAIN_MS),
    );
    return { organizationId, processId, rule: rule.name, runId, lookAt };
  });
  if (rows.length > 0) await tx.insert(retentionDeferrals).values(rows);
}

/** Gives the files whose bytes are to be removed after the commit, or undefined if there was nothing to look at. */
export async function applyToNextRuns(tx: Queries, walk: Walk): Promise<string[] | undefined> {
  const { rule, now } = walk;
  const deferred = await takeDeferred(tx, walk);
  const ids = deferred.length > 0 ? deferred : await takeNext(tx, walk);
  if (ids.length === 0) return undefined;
  const free = await lockFreeRuns(
    tx,
    and(inArray(runs.id, ids), rule.concerns),
    new Date(now.getTime() - rule.ageMs),
    rule.removes === 'the run' ? ITS_ROW_IS_STILL_NEEDED : IS_STILL_NEEDED,
  );
  if (free.length < ids.length) await defer(tx, walk, [...new Set(ids).difference(new Set(free))]);
  return free.length > 0 ? REMOVALS[rule.removes](tx, free) : [];
}
