import { sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import type { DbContext } from '@/domain/kit/context';

/**
 * A transaction in which nothing else changes the organization's places, recipes or jobs. Their rules span many rows,
 * such as that a floor with zones stays, and changes are rare, so they simply take turns.
 */
export function changePlaces<Result>(
  { db }: DbContext,
  { organizationId }: { organizationId: string },
  work: (tx: Queries) => Promise<Result>,
): Promise<Result> {
  return db.tenant(organizationId, async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(hashtextextended(${`places ${organizationId}`}, 0))`);
    return work(tx);
  });
}
