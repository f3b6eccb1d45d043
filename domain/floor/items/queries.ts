import { and, count, desc, eq, gt, gte, isNotNull, isNull, lt, or, type SQL, sql } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import { NIL } from 'uuid';
import { z } from 'zod';
import { items, itemTransitions } from '@/db/schema/items';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { moment, words } from '@/domain/kit/filter-fields';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { isUuid, validated } from '@/domain/kit/validate';
import { fullGtin, GTIN_FORM, plainHex } from '@/lib/epc';

export type Item = typeof items.$inferSelect;
export type Transition = typeof itemTransitions.$inferSelect;
export type ZoneCount = Pick<Item, 'facilityId' | 'floor' | 'zone'> & { count: number };

const HEX = /^[\dA-F]{0,124}$/;

const epc = z
  .string()
  .transform(plainHex)
  .pipe(z.string().regex(HEX, 'must be in hex, with up to 124 digits'))
  .nullish();
const gtin = z.string().refine(fullGtin, `must be ${GTIN_FORM}`).transform(fullGtin).nullish();

// Strict, since a misspelt name in an export's address would otherwise give everything.
const itemFilter = z.strictObject({
  epc,
  gtin,
  zone: words,
  facilityId: z.string().nullish(),
  floor: words,
  located: z.union([z.boolean(), z.stringbool()], 'must be true or false').nullish(),
});
const transitionFilter = z.strictObject({ epc, gtin, zone: words, since: moment, until: moment });

function is(column: PgColumn, value: string | null | undefined): SQL | undefined {
  return value ? eq(column, value) : undefined;
}

/** A range, because row-level security keeps `like` from using an index. */
function startsWith(column: PgColumn, hex: string | null | undefined): SQL | undefined {
  return hex ? and(gte(column, hex), lt(column, `${hex}G`)) : undefined;
}

function inFacility(id: string | null | undefined): SQL | undefined {
  return id ? eq(items.facilityId, isUuid(id) ? id : NIL) : undefined;
}

/** In the order of their EPCs. */
export function listItems(
  { db }: DbContext,
  { organizationId }: Actor,
  given: unknown,
  request: PageRequest,
): Promise<Page<Item>> {
  const filter = validated(itemFilter, given);
  const isWanted = and(
    eq(items.organizationId, organizationId),
    startsWith(items.epc, filter.epc),
    is(items.gtin, filter.gtin),
    is(items.zone, filter.zone),
    inFacility(filter.facilityId),
    is(items.floor, filter.floor),
    typeof filter.located === 'boolean' ? (filter.located ? isNotNull : isNull)(items.x) : undefined,
  );
  return readPage(request, {
    read: (after, limit) =>
      db.tenant(organizationId, (tx) =>
        tx
          .select()
          .from(items)
          .where(and(isWanted, after ? gt(items.epc, after) : undefined))
          .orderBy(items.epc)
          .limit(limit),
      ),
    keyOf: (item) => item.epc,
    isKey: (text) => HEX.test(text),
    count: () => db.tenant(organizationId, (tx) => tx.$count(items, isWanted)),
  });
}

export async function findItem(
  { db }: DbContext,
  { organizationId }: Actor,
  written: string,
): Promise<Item | undefined> {
  const hex = plainHex(written);
  if (!HEX.test(hex)) return undefined;
  const isIt = and(eq(items.organizationId, organizationId), eq(items.epc, hex));
  return (await db.tenant(organizationId, (tx) => tx.select().from(items).where(isIt)))[0];
}

/** The newest first. */
export function listTransitions(
  { db }: DbContext,
  { organizationId }: Actor,
  given: unknown,
  request: PageRequest,
): Promise<Page<Transition>> {
  const filter = validated(transitionFilter, given);
  const { fromZone, toZone, observationTime } = itemTransitions;
  const isWanted = and(
    eq(itemTransitions.organizationId, organizationId),
    is(itemTransitions.epc, filter.epc),
    is(itemTransitions.gtin, filter.gtin),
    or(is(fromZone, filter.zone), is(toZone, filter.zone)),
    filter.since ? gte(observationTime, filter.since) : undefined,
    filter.until ? lt(observationTime, filter.until) : undefined,
  );
  // For one item both give the same order, and each has its index.
  const key = filter.epc ? 'sequence' : 'id';
  return readPage(request, {
    read: (after, limit) =>
      db.tenant(organizationId, (tx) =>
        tx
          .select()
          .from(itemTransitions)
          .where(and(isWanted, after ? sql`${itemTransitions[key]} < ${after}::bigint` : undefined))
          .orderBy(desc(itemTransitions[key]))
          .limit(limit),
      ),
    keyOf: (transition) => String(transition[key]),
    isKey: (text) => /^\d{1,15}$/.test(text),
    count: () => db.tenant(organizationId, (tx) => tx.$count(itemTransitions, isWanted)),
  });
}

export function countItems(
  { db }: DbContext,
  { organizationId }: Actor,
  ofFacility?: string | null,
): Promise<ZoneCount[]> {
  const { facilityId, floor, zone } = items;
  return db.tenant(organizationId, (tx) =>
    tx
      .select({ facilityId, floor, zone, count: count() })
      .from(items)
      .where(and(eq(items.organizationId, organizationId), inFacility(ofFacility)))
      .groupBy(facilityId, floor, zone)
      .orderBy(facilityId, floor, zone),
  );
}
