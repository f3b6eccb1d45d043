import { and, eq, gt, inArray, ne, sql } from 'drizzle-orm';
import { insertMany } from '@/db/insert-many';
import { items, itemTransitions } from '@/db/schema/items';
import type { ProcessContext } from '@/domain/automation/processes/context';
import type { DbContext } from '@/domain/kit/context';
import { gtinOfEpc } from '@/lib/epc';
import { ABSENT } from '@/model/items';
import { passesFilters } from '@/nodes/core/items/trigger';
import { readListeners } from '../firing';
import type { Change, StoredItem } from './tracked-item';

type NewTransition = Omit<typeof itemTransitions.$inferSelect, 'id' | 'owesRuns'>;

export const ROWS_AT_ONCE = 2_000;

export function findItems({ db }: DbContext, organizationId: string, epcs: string[]): Promise<StoredItem[]> {
  const isWanted = and(
    eq(items.organizationId, organizationId),
    sql`${items.epc} = any(${sql.param(epcs)}::text[])`,
  );
  return db.tenant(organizationId, (tx) => tx.select().from(items).where(isWanted));
}

/** The items that these readers last saw and that have not expired, a page at a time. */
export async function* presentItems(
  { db }: DbContext,
  organizationId: string,
  deviceIds: string[],
): AsyncGenerator<StoredItem[]> {
  const isWanted = and(
    eq(items.organizationId, organizationId),
    inArray(items.deviceId, deviceIds),
    ne(items.zone, ABSENT),
  );
  for (let after: string | undefined = ''; after !== undefined; ) {
    const isNext = and(isWanted, gt(items.epc, after));
    const page: StoredItem[] = await db.tenant(organizationId, (tx) =>
      tx.select().from(items).where(isNext).orderBy(items.epc).limit(ROWS_AT_ONCE),
    );
    yield page;
    after = page[ROWS_AT_ONCE - 1]?.epc;
  }
}

function rowsOf(organizationId: string, change: Change): { item: StoredItem; transition: NewTransition } {
  const { sequence, kind, from, to, jobId, deviceId } = change;
  const { epc, tagId } = change.item;
  const shared = { organizationId, epc, tagId, gtin: gtinOfEpc(epc), sequence, deviceId };
  return {
    item: {
      ...shared,
      ...to,
      enteredAt: new Date(change.enteredAtMs),
      lastSeenAt: new Date(change.lastSeenAtMs),
    },
    transition: {
      ...shared,
      kind,
      fromZone: from?.zone ?? ABSENT,
      toZone: to.zone,
      fromFloor: from?.floor ?? null,
      toFloor: to.floor,
      fromFacility: from?.facility ?? null,
      toFacility: to.facility,
      fromX: from?.x ?? null,
      fromY: from?.y ?? null,
      toX: to.x,
      toY: to.y,
      observationTime: new Date(change.atMs),
      jobId,
      deviceId,
    },
  };
}

const CHANGING =
  'tag_id, sequence, facility_id, facility, floor, zone, x, y, device_id, entered_at, last_seen_at';
const UNLESS_OLDER = sql.raw(`on conflict (organization_id, epc) do update
  set (${CHANGING}) = (${CHANGING.replace(/\w+/g, 'excluded.$&')}) where items.sequence < excluded.sequence`);

/** One commit, which is safe to repeat. Gives whether any of the changes owes a run. */
export async function storeChanges(
  context: ProcessContext,
  organizationId: string,
  changes: Change[],
): Promise<boolean> {
  const listeners = await readListeners(context, organizationId);
  const rows = changes.map((change) => rowsOf(organizationId, change));
  const latest = new Map(rows.map(({ item }) => [item.epc, item]));
  const transitions = rows.map(({ transition }) => ({
    ...transition,
    owesRuns: listeners.some(({ config }) => passesFilters(config, transition)),
  }));
  await context.db.tenant(organizationId, async (tx) => {
    await tx.execute(sql`${insertMany(items, [...latest.values()])} ${UNLESS_OLDER}`);
    await tx.execute(sql`${insertMany(itemTransitions, transitions)} on conflict do nothing`);
  });
  return transitions.some(({ owesRuns }) => owesRuns);
}
