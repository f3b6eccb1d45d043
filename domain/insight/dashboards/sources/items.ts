import { and, count, eq, gte, lt, ne, sql } from 'drizzle-orm';
import { items, itemTransitions as moves } from '@/db/schema/items';
import type { QueryOver } from '@/model/dashboards/query';
import { ABSENT } from '@/model/items';
import { type Fact, type FactContext, MAX_FACTS, periodOf } from './source';

/** Where each measure finds what it is filtered and split by. */
const COLUMNS = {
  present: { zone: items.zone, facility: items.facility, gtin: items.gtin },
  arrivals: { zone: moves.toZone, facility: moves.toFacility, gtin: moves.gtin },
  departures: { zone: moves.fromZone, facility: moves.fromFacility, gtin: moves.gtin },
};

export function itemFacts(
  { db, actor: { organizationId }, span }: FactContext,
  { measure, splitBy, facility, zone, gtin }: QueryOver<'items'>,
): Promise<Fact[]> {
  const columns = COLUMNS[measure];
  const isNow = measure === 'present';
  const table = isNow ? items : moves;
  const isMoveInSpan = and(
    sql`kind = 'zone'`,
    gte(moves.observationTime, span.from),
    lt(moves.observationTime, span.to),
  );
  return db.tenant(organizationId, (tx) =>
    tx
      .select({
        period: isNow ? sql<number>`0::int` : periodOf(moves.observationTime, span),
        group: splitBy ? sql<string>`coalesce(${columns[splitBy]}, 'None')` : sql<null>`null::text`,
        value: count(),
      })
      .from(table)
      .where(
        and(
          eq(table.organizationId, organizationId),
          isNow ? undefined : isMoveInSpan,
          zone ? eq(columns.zone, zone) : ne(columns.zone, ABSENT),
          facility ? eq(columns.facility, facility) : undefined,
          gtin ? eq(columns.gtin, gtin) : undefined,
        ),
      )
      .groupBy(sql`1, 2`)
      .limit(MAX_FACTS + 1),
  );
}
