import { isNull, type SQL, sql } from 'drizzle-orm';
import { devices } from '@/db/schema/devices';
import { runs } from '@/db/schema/runs';
import { system } from '@/db/system';
import { readLastBackup } from '@/domain/access/installation/facts';
import { countWorkers } from '@/domain/access/installation/heartbeats';
import { countBridges } from '@/domain/floor/transport/leases';
import type { DbContext } from '@/domain/kit/context';

/** How the whole installation stands. It holds sums over all organizations, and nothing of any one. */
export interface InstallationState {
  workers: number;
  bridges: number;
  runs: { queued: number; held: number; running: number; waiting: number };
  /** Of the oldest run that only Temporal or a worker keeps waiting. */
  longestQueuedSeconds: number;
  devices: { online: number; offline: number };
  databaseBytes: number;
  lastBackup: Date | undefined;
}

function countWhere(condition: string): SQL<number> {
  return sql`count(*) filter (where ${sql.raw(condition)})`.mapWith(Number);
}

export async function readState({ db }: DbContext): Promise<InstallationState> {
  const [unfinished] = await system(db, (queries) =>
    queries
      .select({
        queued: countWhere("status = 'queued' and not held"),
        held: countWhere('held'),
        running: countWhere("status = 'running'"),
        waiting: countWhere("status = 'waiting'"),
        longest:
          sql`extract(epoch from now() - min(created_at) filter (where status = 'queued' and not held))`.mapWith(
            Number,
          ),
      })
      .from(runs)
      .where(isNull(runs.finishedAt)),
  );
  const [rest] = await system(db, (queries) =>
    queries
      .select({
        online: countWhere('online'),
        offline: countWhere('not online'),
        bytes: sql`pg_database_size(current_database())`.mapWith(Number),
      })
      .from(devices),
  );
  if (!unfinished || !rest) throw new Error('A count gave no row.');
  const { longest, ...byStatus } = unfinished;
  const { bytes, ...byPresence } = rest;
  return {
    workers: await countWorkers({ db }),
    bridges: await countBridges({ db }),
    runs: byStatus,
    longestQueuedSeconds: Math.max(longest ?? 0, 0),
    devices: byPresence,
    databaseBytes: bytes,
    lastBackup: await readLastBackup(db),
  };
}
