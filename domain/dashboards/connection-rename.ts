import { eq, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { savedQueries } from '@/db/schema/dashboards';

/** A saved query holds its connection's name. Unlike a process it has no versions, so it can follow a new one. */
export async function followConnectionRename(tx: Queries, formerName: string, name: string): Promise<void> {
  const mentioning = await tx
    .select()
    .from(savedQueries)
    .where(sql`strpos(${savedQueries.definition}, ${JSON.stringify(formerName)}) > 0`)
    .for('update');
  for (const { id, definition } of mentioning) {
    if (definition.source !== 'sql' || definition.connection !== formerName) continue;
    await tx
      .update(savedQueries)
      .set({ definition: { ...definition, connection: name }, updatedAt: sql`now()` })
      .where(eq(savedQueries.id, id));
  }
}
