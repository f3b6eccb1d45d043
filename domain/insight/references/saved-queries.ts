import { eq, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { savedQueries } from '@/db/schema/dashboards';
import { listed } from '@/lib/listed';
import type { QueryOver } from '@/model/dashboards/query';
import { Refusal } from '@/model/errors';

type SqlQuery = { id: string; name: string; definition: QueryOver<'sql'> };

async function lockQueriesOn(tx: Queries, connection: string): Promise<SqlQuery[]> {
  const mentioning = await tx
    .select()
    .from(savedQueries)
    .where(sql`strpos(${savedQueries.definition}, ${JSON.stringify(connection)}) > 0`)
    .orderBy(savedQueries.name)
    .for('update');
  return mentioning.flatMap(({ id, name, definition }) =>
    definition.source === 'sql' && definition.connection === connection ? { id, name, definition } : [],
  );
}

/** A saved query holds its connection's name. Unlike a process it has no versions, so it can follow a new one. */
export async function followConnectionRename(tx: Queries, formerName: string, name: string): Promise<void> {
  for (const { id, definition } of await lockQueriesOn(tx, formerName))
    await tx
      .update(savedQueries)
      .set({ definition: { ...definition, connection: name }, updatedAt: sql`now()` })
      .where(eq(savedQueries.id, id));
}

/** Their tiles would break, and then show the figures of whichever database next had the name. */
export async function refuseIfQueried(tx: Queries, connection: string): Promise<void> {
  const names = (await lockQueriesOn(tx, connection)).map(({ name }) => name);
  if (names.length === 0) return;
  throw new Refusal(
    'CONFLICT',
    `The connection "${connection}" cannot be deleted while it is used by dashboards' saved queries: ${listed(names)}.`,
  );
}
