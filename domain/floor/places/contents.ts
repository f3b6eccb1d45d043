import type { Queries } from '@/db/database';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';

/** Reads one kind of thing for many facilities at once, and sorts it by facility. */
export function byFacility<Item extends { facilityId: string }>(
  read: (tx: Queries, facilityIds: readonly string[]) => Promise<Item[]>,
): (context: DbContext, actor: Actor, facilityIds: readonly string[]) => Promise<Map<string, Item[]>> {
  return async ({ db }, { organizationId }, ids) =>
    Map.groupBy(await db.tenant(organizationId, (tx) => read(tx, ids)), ({ facilityId }) => facilityId);
}
