import { eq, gt, lt, or, sql } from 'drizzle-orm';
import { workerHeartbeats } from '@/db/schema/installation';
import type { AutomationContext } from '@/domain/automation/runs/context';
import type { DbContext } from '@/domain/kit/context';

export const HEARTBEAT_MS = 2_000;

const LAST_FRESH_MOMENT = sql`now() - interval '15 seconds'`;

export async function recordHeartbeat({ db }: DbContext, id: string): Promise<void> {
  await db.system((queries) =>
    queries
      .insert(workerHeartbeats)
      .values({ id, seenAt: sql`now()` })
      .onConflictDoUpdate({ target: workerHeartbeats.id, set: { seenAt: sql`now()` } }),
  );
}

/** Also clears away the rows of workers that died without doing so. */
export async function removeHeartbeat({ db }: DbContext, id: string): Promise<void> {
  await db.system((queries) =>
    queries
      .delete(workerHeartbeats)
      .where(or(eq(workerHeartbeats.id, id), lt(workerHeartbeats.seenAt, LAST_FRESH_MOMENT))),
  );
}

export function countWorkers({ db }: DbContext): Promise<number> {
  return db.system(async (queries) =>
    queries.$count(workerHeartbeats, gt(workerHeartbeats.seenAt, LAST_FRESH_MOMENT)),
  );
}

/** Why durable runs are queueing, if they are. */
export async function findObstacle({ db, workflows }: AutomationContext): Promise<string | undefined> {
  const workers = await countWorkers({ db });
  return (await workflows.unavailableReason()) ?? (workers === 0 ? 'No worker is running.' : undefined);
}
