import { and, count, isNull, ne } from 'drizzle-orm';
import type { Database } from '@/db/database';
import { runs } from '@/db/schema/runs';

const FRESH_MS = 1_000;
// Other servers add to a backlog too, and this is how long that may go unseen.
const RECOUNT_MS = 5_000;

export interface QueuedRun {
  organizationId: string;
  processId: string;
  held: boolean;
}

interface Estimate {
  /** The last count, and all that this process has added since that began. */
  lengths: Map<string, number>;
  countedAt: number;
  counting?: Promise<void> | undefined;
}

/** Held runs have a queue for each process, so that pausing one does not shut the others out. */
function queueOf({ processId, held }: Pick<QueuedRun, 'processId' | 'held'>): string {
  return held ? processId : 'for Temporal';
}

function add(lengths: Map<string, number>, queue: string, amount: number): void {
  lengths.set(queue, (lengths.get(queue) ?? 0) + amount);
}

/** How many of each organization's durable runs have work to do. It is counted now and then, never for each run. */
export class Backlog {
  private readonly estimates = new Map<string, Estimate>();

  constructor(private readonly db: Database) {}

  /** Whether the run's queue holds less than `limit`. Only a fresh count turns one away. */
  async hasRoomFor(run: QueuedRun, limit: number): Promise<boolean> {
    const { organizationId } = run;
    const estimate = this.estimateFor(organizationId);
    const isFull = (): boolean => (estimate.lengths.get(queueOf(run)) ?? 0) >= limit;

    const isStale = performance.now() - estimate.countedAt >= (isFull() ? FRESH_MS : RECOUNT_MS);
    // While one run waits for a count, the others go by the estimate.
    if (isStale && (isFull() || !estimate.counting)) {
      estimate.counting ??= this.recount(organizationId, estimate);
      await estimate.counting;
    }
    return !isFull();
  }

  add(run: QueuedRun): void {
    add(this.estimateFor(run.organizationId).lengths, queueOf(run), 1);
  }

  private estimateFor(organizationId: string): Estimate {
    const estimate = this.estimates.get(organizationId) ?? { lengths: new Map(), countedAt: -RECOUNT_MS };
    this.estimates.set(organizationId, estimate);
    return estimate;
  }

  private async recount(organizationId: string, estimate: Estimate): Promise<void> {
    const before = new Map(estimate.lengths);
    const { processId, held } = runs;
    // If the database is away, the commit that follows says so.
    const rows = await this.db
      .tenant(organizationId, (tx) =>
        tx
          .select({ processId, held, length: count() })
          .from(runs)
          .where(and(isNull(runs.finishedAt), ne(runs.status, 'waiting'), isNull(runs.carrier)))
          .groupBy(processId, held),
      )
      .catch(() => undefined);
    if (rows) {
      for (const [queue, length] of before) add(estimate.lengths, queue, -length);
      for (const row of rows) add(estimate.lengths, queueOf(row), row.length);
    }
    estimate.countedAt = performance.now();
    estimate.counting = undefined;
  }
}
