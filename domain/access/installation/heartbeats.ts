import { eq, gt, lt, or, sql } from 'drizzle-orm';
import { workerHeartbeats } from '@/db/schema/installation';
import { triggerPolls } from '@/db/schema/triggers';
import { system } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';

export const HEARTBEAT_MS = 2_000;

const LAST_FRESH_MOMENT = sql`now() - interval '15 seconds'`;

export async function recordHeartbeat({ db }: DbContext, id: string): Promise<void> {
  await system(db, (queries) =>
    queries
      .insert(workerHeartbeats)
      .values({ id, seenAt: sql`now()` })
      .onConflictDoUpdate({ target: workerHeartbeats.id, set: { seenAt: sql`now()` } }),
  );
}

/** Also clears away the rows of workers that died without doing so. */
export async function removeHeartbeat({ db }: DbContext, id: string): Promise<void> {
  await system(db, (queries) =>
    queries
      .delete(workerHeartbeats)
      .where(or(eq(workerHeartbeats.id, id), lt(workerHeartbeats.seenAt, LAST_FRESH_MOMENT))),
  );
}

export function countWorkers({ db }: DbContext): Promise<number> {
  return system(db, async (queries) =>
    queries.$count(workerHeartbeats, gt(workerHeartbeats.seenAt, LAST_FRESH_MOMENT)),
  );
}

/** Notes that a worker has looked for due triggers of this type. */
export async function recordPoll({ db }: DbContext, type: string): Promise<void> {
  const polledAt = new Date();
  await system(db, (queries) =>
    queries
      .insert(triggerPolls)
      .values({ type, polledAt })
      .onConflictDoUpdate({ target: triggerPolls.type, set: { polledAt } }),
  );
}

export function readPolls({ db }: DbContext): Promise<(typeof triggerPolls.$inferSelect)[]> {
  return system(db, (queries) => queries.select().from(triggerPolls));
}
