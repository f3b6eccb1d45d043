import { type SQL, sql } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import type { Queries } from '@/db/database';

/** Two columns of one row. The count is in the database, so that a limit holds across web servers. */
interface RateWindow {
  startedAt: PgColumn;
  count: PgColumn;
  row: SQL;
}

/** Counts one more in a window of a minute, which opens with its first. Past the limit, gives the seconds to wait. */
export async function secondsOverLimit(
  tx: Queries,
  { startedAt, count, row }: RateWindow,
  limit: number,
): Promise<number | undefined> {
  const isOpen = sql`${startedAt} > now() - interval '1 minute'`;
  const [window] = await tx
    .update(count.table)
    .set({
      [startedAt.name]: sql`case when ${isOpen} then ${startedAt} else now() end`,
      [count.name]: sql`case when ${isOpen} then ${count} + 1 else 1 end`,
    })
    .where(row)
    .returning({
      counted: sql<number>`${count}`,
      secondsLeft: sql<number>`ceil(60 - extract(epoch from now() - ${startedAt}))::int`,
    });
  return window && window.counted > limit ? Math.min(Math.max(window.secondsLeft, 1), 60) : undefined;
}
