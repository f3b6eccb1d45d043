import { sql } from 'drizzle-orm';
import { AWAITS_COUNTING } from '@/db/schema/runs';
import { system } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import { countBatch } from '../statistics/counting';

/** Organizations take turns, a batch each, so that one's backlog does not hold up the others' figures. */
export async function countRuns({ db }: DbContext, signal?: AbortSignal): Promise<void> {
  for (let hasMore = true; hasMore && !signal?.aborted; ) {
    const waiting = await system(db, (queries) =>
      queries.execute<{ id: string }>(sql`
        select organization.id from organizations as organization,
        lateral (
          select from runs where organization_id = organization.id and ${AWAITS_COUNTING} order by runs.id limit 1
        ) as run`),
    );
    hasMore = false;
    for (const { id } of waiting) if (await countBatch(db, id)) hasMore = true;
  }
}
