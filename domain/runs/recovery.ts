import { inArray, lte, sql } from 'drizzle-orm';
import { runs } from '@/db/schema/runs';
import type { RunAddress } from '@/model/run';
import type { Platform } from '../platform';
import { LEASE_MS } from './run-rows';
import { abandonIfStalled } from './stalls';

const RUNS_PER_CLAIM = 100;

// Most overdue runs are young and only slow, and are spared the question.
const MAY_BE_STALLED_AFTER_MS = 60_000;

type OverdueRun = RunAddress & { createdAt: Date; hasNews: boolean };

// The older a run, the less often it is checked, so that a backlog is not made worse by checking on it.
const NEXT_CHECK = sql`now() + least(
  greatest((now() - ${runs.createdAt}) / 4, ${LEASE_MS} * interval '1 millisecond'),
  interval '2 minutes')`;

// What a workflow may have missed: a cancellation, or the end of a wait.
const HAS_NEWS = sql<boolean>`cancel_requested or exists (
  select from steps where steps.run_id = runs.id and steps.finished_at is null
    and steps.status = 'waiting' and (steps.wake_at is null or steps.wake_at <= now()))`;

/** Several workers claim different runs. An express run whose process has died becomes a durable one. */
function claimOverdueRuns({ db }: Platform): Promise<OverdueRun[]> {
  return db.system((queries) => {
    const overdue = queries
      .select({ id: runs.id })
      .from(runs)
      .where(lte(runs.checkAt, sql`now()`))
      .orderBy(runs.checkAt)
      .limit(RUNS_PER_CLAIM)
      .for('no key update', { skipLocked: true });
    return queries
      .update(runs)
      .set({ checkAt: NEXT_CHECK, mode: 'durable' })
      .where(inArray(runs.id, overdue))
      .returning({
        organizationId: runs.organizationId,
        runId: runs.id,
        createdAt: runs.createdAt,
        hasNews: HAS_NEWS,
      });
  });
}

async function recover(platform: Platform, { createdAt, hasNews, ...run }: OverdueRun): Promise<void> {
  try {
    if (Date.now() - createdAt.getTime() > MAY_BE_STALLED_AFTER_MS) await abandonIfStalled(platform, run);
    // A nudge is work for the workflow, which one that is merely behind must be spared. Starting it again is none.
    await (hasNews ? platform.driver.nudge(run) : platform.driver.start(run));
  } catch (error) {
    platform.log.warn({ err: error, ...run }, 'Could not nudge a run.');
  }
}

/**
 * Hands over every run that has gone unheard of for too long. That is harmless to one that is being driven, and
 * starts any other afresh, so it does not matter why: Temporal was down, lost its file, or gave the run up.
 */
export async function recoverRuns(platform: Platform): Promise<void> {
  while ((await platform.driver.obstacle()) === undefined) {
    const claimed = await claimOverdueRuns(platform);
    await Promise.all(claimed.map((run) => recover(platform, run)));
    if (claimed.length < RUNS_PER_CLAIM) return;
  }
}
