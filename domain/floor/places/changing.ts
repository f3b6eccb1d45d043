import { eq, type SQL, sql } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import type { Queries } from '@/db/database';
import type { DbContext } from '@/domain/kit/context';
import { isUuid } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import { grouped } from '@/model/limits';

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

export function hasId(column: PgColumn, id: string): SQL {
  return isUuid(id) ? eq(column, id) : sql`false`;
}

export async function requireOne<Row>(noun: string, rows: PromiseLike<Row[]>): Promise<Row> {
  const [row] = await rows;
  if (!row) throw new Refusal('NOT_FOUND', `There is no ${noun} with this id in your organization.`);
  return row;
}

/** `holder` starts the sentence, such as "A facility". */
export function requireRoom(count: number, most: number, holder: string, things: string): void {
  if (count >= most) throw new Refusal('CONFLICT', `${holder} may have at most ${grouped(most)} ${things}.`);
}
