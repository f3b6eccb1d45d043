import type { Queries } from '@/db/database';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';

export interface Contents<Item> {
  facilityId: string;
  items: Item[];
}

/** Reads one kind of thing for many facilities at once, and sorts it by facility. */
export function contentsBy<Item extends { facilityId: string }>(
  read: (tx: Queries, facilityIds: readonly string[]) => Promise<Item[]>,
) {
  return async ({ db }: DbContext, actor: Actor, ids: readonly string[]): Promise<Contents<Item>[]> => {
    const all = await db.tenant(actor.organizationId, (tx) => read(tx, ids));
    return [...Map.groupBy(all, ({ facilityId }) => facilityId)].map(([facilityId, items]) => ({
      facilityId,
      items,
    }));
  };
}
