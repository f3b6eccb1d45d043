import { availableParallelism } from 'node:os';
import type { Database } from '@/db/database';
import type { runs } from '@/db/schema/runs';
import { sizeOf } from '@/expression/values/budget';
import { Quota, type QuotaLimits } from '@/lib/quota';
import { grouped } from '@/model/limits';
import { Backlog } from './backlog';
import { LongRuns } from './long-runs';
import { Overloaded } from './overloaded';
import { Throttle } from './throttle';

type RunRow = typeof runs.$inferSelect;

export interface LoadLimits {
  /** Of an organization's durable runs that are queued or running. */
  backlog: number;
  /** How many calls at once a web server takes from an organization that floods, while others call too. */
  floodSlots: number;
  /** Runs with effects in one process's memory. One counts as more for a large input. */
  inlineRuns: QuotaLimits;
  /** How long a durable run may stay in the process that accepted it. */
  inlineMs: number;
}

export const DEFAULT_LOAD_LIMITS: LoadLimits = {
  backlog: 10_000,
  floodSlots: availableParallelism(),
  inlineRuns: { each: 2_000, all: 5_000 },
  inlineMs: 1_000,
};

const INPUT_CHARACTERS_PER_INLINE_RUN = 50_000;
const BACKLOG_RETRY_AFTER_SECONDS = 5;

// Held runs cost Temporal nothing.
const HELD_BACKLOGS = 10;
// So that a flood of calls, which stops at one backlog, never holds up an organization's devices.
const EVENT_BACKLOGS = 2;

const CALLED = new Set(['webhook', 'form', 'manual']);
const EVENTS = new Set(['device', 'opcua', 'mqtt']);

function weightOf({ input }: RunRow): number {
  return 1 + Math.floor(sizeOf(input) / INPUT_CHARACTERS_PER_INLINE_RUN);
}

/** What one process knows of the load that each organization brings. docs/operate/reliability.md gives the rules. */
export class Load {
  readonly throttle: Throttle;
  readonly longRuns: LongRuns;
  private readonly backlog: Backlog;
  private readonly inlineRuns: Quota;

  constructor(
    db: Database,
    private readonly limits: LoadLimits,
  ) {
    this.throttle = new Throttle(limits.floodSlots);
    this.longRuns = new LongRuns(this.throttle);
    this.backlog = new Backlog(db);
    this.inlineRuns = new Quota(limits.inlineRuns);
  }

  /** Refuses a durable run that its sender had better keep for now. */
  async requireBacklogRoom(run: RunRow): Promise<void> {
    const limit = this.backlogLimitFor(run);
    if (!(await this.backlog.hasRoomFor(run, limit))) {
      const cause = run.held
        ? `This process has ${grouped(limit)} held runs`
        : `Your organization has ${grouped(limit)} runs queued or running`;
      throw new Overloaded('own quota', `${cause}, which is the limit`, BACKLOG_RETRY_AFTER_SECONDS);
    }
  }

  /** Counts a run that is left to Temporal. */
  addToBacklog(run: RunRow): void {
    this.backlog.add(run);
    // Temporal's work goes on after the call has been answered, so the run keeps a slot for as long as any may.
    if (CALLED.has(run.triggerType) && !run.repeatsRunId && !run.held)
      this.throttle.enter(run.organizationId).catch(() => undefined);
  }

  /** Without room, a run is left to Temporal from its start. */
  hasRoomFor(run: RunRow): boolean {
    return !this.inlineRuns.shortage(run.organizationId, weightOf(run));
  }

  /** Counts an inline run until the function that it gives is called. */
  takeRoomFor(run: RunRow): () => void {
    const weight = weightOf(run);
    this.inlineRuns.take(run.organizationId, weight);
    return () => this.inlineRuns.giveBack(run.organizationId, weight);
  }

  /** Schedules and mailboxes set their own pace, and all other runs come of runs that were let in. */
  private backlogLimitFor({ triggerType, repeatsRunId, held }: RunRow): number {
    const { backlog } = this.limits;
    if (repeatsRunId) return Number.POSITIVE_INFINITY;
    if (CALLED.has(triggerType)) return held ? backlog * HELD_BACKLOGS : backlog;
    return EVENTS.has(triggerType) && !held ? backlog * EVENT_BACKLOGS : Number.POSITIVE_INFINITY;
  }
}
