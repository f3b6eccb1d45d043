import { and, inArray, isNull, lte, or, sql } from 'drizzle-orm';
import { LRUCache } from 'lru-cache';
import { runs } from '@/db/schema/runs';
import { system } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import type { RunAddress } from '@/model/run';
import type { AutomationContext } from '../runs/context';
import { LEASE_MS } from '../runs/run-rows';
import { abandonIfStalled, type Suspects } from '../runs/stalls';

const RUNS_PER_CLAIM = 100;
const MAX_SUSPECTS = 10_000;

// Most overdue runs are young and only slow, and are spared the question.
const MAY_BE_STALLED_AFTER_MS = 60_000;

// Time for a carrier to renew its leases after an outage, and the longest stall that cannot have cost it one.
const STEADY_AFTER_MS = LEASE_MS / 2;
const SLOW_CLAIM_MS = LEASE_MS / 2;

type OverdueRun = RunAddress & { createdAt: Date; hasNews: boolean };

// The older a run, the less often it is checked, so that a backlog is not made worse by checking on it.
const NEXT_CHECK = sql`now() + least(
  greatest((now() - ${runs.createdAt}) / 4, ${LEASE_MS} * interval '1 millisecond'),
  interval '2 minutes')`;

// What a workflow may have missed: a cancellation, or a wait that was ended from outside. Its own timers it cannot miss.
const HAS_NEWS = sql<boolean>`cancel_requested or exists (
  select from steps where steps.run_id = runs.id and steps.finished_at is null
    and steps.status = 'waiting' and steps.wake_at is null)`;

/** Several workers claim different runs. One whose carrier's lease had ended by `deadBy` becomes Temporal's. */
function claimOverdueRuns({ db }: DbContext, deadBy: Date): Promise<OverdueRun[]> {
  return system(db, (queries) => {
    const overdue = queries
      .select({ id: runs.id })
      .from(runs)
      .where(and(lte(runs.checkAt, sql`now()`), or(isNull(runs.carrier), lte(runs.checkAt, deadBy))))
      .orderBy(runs.checkAt)
      .limit(RUNS_PER_CLAIM)
      .for('no key update', { skipLocked: true });
    return queries
      .update(runs)
      .set({
        checkAt: NEXT_CHECK,
        mode: 'durable',
        carrier: null,
        restarted: sql`${runs.restarted} or ${runs.mode} = 'express'`,
      })
      .where(inArray(runs.id, overdue))
      .returning({
        organizationId: runs.organizationId,
        runId: runs.id,
        createdAt: runs.createdAt,
        hasNews: HAS_NEWS,
      });
  });
}

async function recover(
  context: AutomationContext,
  suspects: Suspects,
  { createdAt, hasNews, ...run }: OverdueRun,
): Promise<void> {
  try {
    if (Date.now() - createdAt.getTime() > MAY_BE_STALLED_AFTER_MS)
      await abandonIfStalled(context, suspects, run);
    // A wake signal is work for the workflow, which one that is merely behind must be spared. Starting it again is none.
    await (hasNews ? context.workflows.wake(run) : context.workflows.start(run));
  } catch (error) {
    context.log.warn({ err: error, ...run }, 'Could not wake a run.');
  }
}

/**
 * Hands over every run that has gone unheard of for too long. That is harmless to one that is being driven, and
 * starts any other afresh, so it does not matter why: Temporal was down, lost its file, or gave the run up.
 */
export class Recovery {
  /** Since when the database has answered promptly. A carrier that is silent while it does not may well be alive. */
  private steadySince: number | undefined;
  private readonly suspects: Suspects = new LRUCache({ max: MAX_SUSPECTS });

  constructor(private readonly context: AutomationContext) {}

  async recoverRuns(): Promise<void> {
    const { context } = this;
    for (;;) {
      const { steadySince } = this;
      this.steadySince = undefined;
      if ((await context.workflows.unavailableReason()) !== undefined) return;
      const askedAt = Date.now();
      const isSteady = steadySince !== undefined && askedAt - steadySince >= STEADY_AFTER_MS;
      const claimed = await claimOverdueRuns(context, new Date(isSteady ? askedAt : 0));
      if (Date.now() - askedAt < SLOW_CLAIM_MS) this.steadySince = steadySince ?? Date.now();
      await Promise.all(claimed.map((run) => recover(context, this.suspects, run)));
      if (claimed.length < RUNS_PER_CLAIM) return;
    }
  }
}
