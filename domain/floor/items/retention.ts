import { sql } from 'drizzle-orm';
import type { Database } from '@/db/database';
import { itemTransitions } from '@/db/schema/items';
import { system } from '@/db/system';

const KEPT_DAYS = 30;
const ROWS_AT_ONCE = 50_000;

/** Changes of zone are kept for good. Heartbeats and moves within a zone are too many for that. */
export async function forgetMinorTransitions(db: Database): Promise<void> {
  await system(db, (queries) =>
    queries.execute(sql`
      delete from ${itemTransitions} where ctid = any(array(
        select ctid from ${itemTransitions}
        where kind <> 'zone' and observation_time < now() - make_interval(days => ${KEPT_DAYS}) and not owes_runs
        limit ${ROWS_AT_ONCE}))`),
  );
}
