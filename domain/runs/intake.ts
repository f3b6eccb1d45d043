import { and, eq, sql } from 'drizzle-orm';
import type { Database, Queries } from '@/db/database';
import { isOutage } from '@/db/errors';
import { insertMany } from '@/db/insert-many';
import { runs } from '@/db/schema/runs';
import type { RunRow } from './run-rows';
import { insertSteps, type StepToStore } from './step-rows';

interface Arrival {
  run: RunRow;
  steps: StepToStore[];
  stored: PromiseWithResolvers<string>;
}

const RUNS_PER_COMMIT = 200;

async function firstRunId(tx: Queries, { processId, dedupeKey }: RunRow): Promise<string> {
  const [first] = await tx
    .select({ id: runs.id })
    .from(runs)
    .where(and(eq(runs.processId, processId), eq(runs.dedupeKey, dedupeKey ?? '')));
  if (!first) throw new Error('A run was neither stored nor a repeat of a stored one.');
  return first.id;
}

async function insertRuns(tx: Queries, batch: Arrival[]): Promise<string[]> {
  const insert = insertMany(
    runs,
    batch.map(({ run }) => run),
  );
  const inserted = await tx.execute<{ id: string }>(sql`${insert} on conflict do nothing returning id`);
  const fresh = new Set(inserted.map(({ id }) => id));
  await insertSteps(
    tx,
    batch.flatMap(({ run, steps }) => (fresh.has(run.id) ? steps : [])),
  );

  const ids: string[] = [];
  for (const { run } of batch) ids.push(fresh.has(run.id) ? run.id : await firstRunId(tx, run));
  return ids;
}

/**
 * Commits new runs. A run that comes alone is committed at once; those that come while a commit of their
 * organization is under way share the next one.
 */
export class Intake {
  private readonly queues = new Map<string, Arrival[]>();

  constructor(private readonly db: Database) {}

  /** Gives the run's id, or that of an earlier run with the same de-duplication key. */
  store(run: RunRow, steps: StepToStore[] = []): Promise<string> {
    const arrival = { run, steps, stored: Promise.withResolvers<string>() };
    const queue = this.queues.get(run.organizationId);
    if (queue) queue.push(arrival);
    else void this.drain(run.organizationId, [arrival]);
    return arrival.stored.promise;
  }

  private async drain(organizationId: string, queue: Arrival[]): Promise<void> {
    this.queues.set(organizationId, queue);
    while (queue.length > 0) await this.commit(organizationId, queue.splice(0, RUNS_PER_COMMIT));
    this.queues.delete(organizationId);
  }

  private async commit(organizationId: string, batch: Arrival[]): Promise<void> {
    try {
      const ids = await this.db.tenant(organizationId, (tx) => insertRuns(tx, batch));
      for (const [index, id] of ids.entries()) batch[index]?.stored.resolve(id);
    } catch (error) {
      // One bad run must not take the others of its batch with it.
      if (batch.length > 1 && !isOutage(error))
        for (const arrival of batch) await this.commit(organizationId, [arrival]);
      else for (const { stored } of batch) stored.reject(error);
    }
  }
}
