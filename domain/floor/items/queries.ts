import { and, count, eq, gte, isNotNull, isNull, lt, or, type SQL } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import { z } from 'zod';
import { items, itemTransitions } from '@/db/schema/items';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { moment, words } from '@/domain/kit/filter-fields';
import type { Page, PageRequest } from '@/domain/kit/paging';
import { HIGHEST_FIRST, listRows, type Order } from '@/domain/kit/row-pages';
import { findRow, hasId } from '@/domain/kit/rows';
import { validated } from '@/domain/kit/validate';
import { fullGtin, GTIN_FORM, plainHex } from '@/lib/epc';

export type Item = typeof items.$inferSelect;
export type Transition = typeof itemTransitions.$inferSelect;
export type ZoneCount = Pick<Item, 'facilityId' | 'floor' | 'zone'> & { count: number };

const HEX = /^[\dA-F]{0,124}$/;

const BY_EPC: Order<'epc'> = { key: 'epc', isKey: (text) => HEX.test(text) };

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
  return id ? hasId(items.facilityId, id) : undefined;
}

export function listItems(
  context: DbContext,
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
  return listRows(context, { organizationId }, items, BY_EPC, request, isWanted);
}

export async function findItem(
  context: DbContext,
  { organizationId }: Actor,
  written: string,
): Promise<Item | undefined> {
  const hex = plainHex(written);
  if (!HEX.test(hex)) return undefined;
  const isIt = and(eq(items.organizationId, organizationId), eq(items.epc, hex));
  return findRow(context, { organizationId }, items, isIt);
}

/** The newest first. */
export function listTransitions(
  context: DbContext,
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
  return listRows(context, { organizationId }, itemTransitions, { ...HIGHEST_FIRST, key }, request, isWanted);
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
