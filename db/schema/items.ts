import { sql } from 'drizzle-orm';
import {
  bigint,
  boolean,
  doublePrecision,
  index,
  integer,
  pgTable,
  primaryKey,
  text,
  uuid,
} from 'drizzle-orm/pg-core';
import type { TransitionKind } from '@/model/items';
import { instant, tenantPolicy } from '../columns';
import { organizationId } from './identity';

// Neither table has a key to devices, jobs or facilities: what was seen stays true when they are deleted.

/** Each tag as of its latest transition. Reads that change nothing are never written. */
export const items = pgTable(
  'items',
  {
    organizationId: organizationId(),
    epc: text().notNull(),
    tagId: text(),
    gtin: text(),
    /** That of its latest transition. */
    sequence: integer().notNull(),
    facilityId: uuid().notNull(),
    facility: text().notNull(),
    floor: text(),
    zone: text().notNull(),
    x: doublePrecision(),
    y: doublePrecision(),
    /** The reader that saw it there. */
    deviceId: uuid().notNull(),
    enteredAt: instant().notNull(),
    lastSeenAt: instant().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.organizationId, table.epc] }),
    index().on(table.organizationId, table.gtin, table.epc),
    index().on(table.organizationId, table.zone, table.epc),
    index().on(table.organizationId, table.facilityId, table.floor, table.zone),
    tenantPolicy(),
  ],
);

export const itemTransitions = pgTable(
  'item_transitions',
  {
    id: bigint({ mode: 'number' }).notNull().generatedAlwaysAsIdentity(),
    organizationId: organizationId(),
    epc: text().notNull(),
    /** Counts the item's transitions, so one that is written again is stored once. */
    sequence: integer().notNull(),
    tagId: text(),
    gtin: text(),
    kind: text().$type<TransitionKind>().notNull(),
    fromZone: text().notNull(),
    toZone: text().notNull(),
    fromFloor: text(),
    toFloor: text(),
    fromFacility: text(),
    toFacility: text().notNull(),
    fromX: doublePrecision(),
    fromY: doublePrecision(),
    toX: doublePrecision(),
    toY: doublePrecision(),
    observationTime: instant().notNull(),
    jobId: uuid().notNull(),
    deviceId: uuid().notNull(),
    /** A trigger wants it, and its runs may not have been committed yet. */
    owesRuns: boolean().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.organizationId, table.epc, table.sequence] }),
    index().on(table.organizationId, table.id),
    index().on(table.organizationId, table.observationTime),
    index('item_transitions_owing').on(table.organizationId, table.id).where(sql`owes_runs`),
    index('item_transitions_of_zones')
      .on(table.organizationId, table.observationTime)
      .where(sql`kind = 'zone'`),
    index('item_transitions_minor').on(table.observationTime).where(sql`kind <> 'zone'`),
    tenantPolicy(),
  ],
);
