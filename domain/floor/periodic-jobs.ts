import { and, isNull, lt, lte, sql } from 'drizzle-orm';
import type { Database } from '@/db/database';
import { deviceTraffic } from '@/db/schema/device-traffic';
import { repeatWindows } from '@/db/schema/devices';
import { itemTransitions } from '@/db/schema/items';
import { jobs } from '@/db/schema/places';
import { system } from '@/db/system';
import type { DeviceContext } from './devices/context';
import { TRAFFIC_KEPT_MS } from './intake/traffic';
import { endJob } from './jobs/stop';

const TRANSITIONS_KEPT_DAYS = 30;
const ROWS_AT_ONCE = 50_000;

/** Changes of zone are kept for good. Heartbeats and moves within a zone are too many for that. */
export async function forgetMinorTransitions(db: Database): Promise<void> {
  await system(db, (queries) =>
    queries.execute(sql`
      delete from ${itemTransitions} where ctid = any(array(
        select ctid from ${itemTransitions}
        where kind <> 'zone' and observation_time < now() - make_interval(days => ${TRANSITIONS_KEPT_DAYS}) and not owes_runs
        limit ${ROWS_AT_ONCE}))`),
  );
}

export async function forgetOldWindows(db: Database): Promise<void> {
  await system(db, (queries) => queries.delete(repeatWindows).where(lt(repeatWindows.forgetAt, new Date())));
}

export async function forgetOldTraffic(db: Database): Promise<void> {
  const oldest = new Date(Date.now() - TRAFFIC_KEPT_MS).toISOString();
  // Naming the organizations lets the key find the rows.
  await system(db, (queries) =>
    queries.execute(sql`
      delete from ${deviceTraffic}
      where organization_id = any(array(select id from organizations)) and quarter < ${oldest}`),
  );
}

/** Any number of workers may do this at once. */
export async function stopDueJobs(context: DeviceContext): Promise<void> {
  const due = await system(context.db, (queries) =>
    queries
      .select({ id: jobs.id, organizationId: jobs.organizationId })
      .from(jobs)
      .where(and(isNull(jobs.stoppedAt), lte(jobs.endsAt, new Date()))),
  );
  for (const job of due) await endJob(context, job, 'DURATION_REACHED');
}
