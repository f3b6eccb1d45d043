import { bigint, pgTable, primaryKey, text, uuid } from 'drizzle-orm/pg-core';
import { instant, tenantPolicy } from '../columns';
import { organizationId } from './identity';

/** Every event is counted here. It has no key to devices: a past day's figure stays true when one is deleted. */
export const deviceTraffic = pgTable(
  'device_traffic',
  {
    organizationId: organizationId(),
    /** The start of a quarter hour. Every time zone's days begin at one. */
    quarter: instant().notNull(),
    deviceId: uuid().notNull(),
    event: text().notNull(),
    events: bigint({ mode: 'number' }).notNull(),
    /** The tag reads that those events stand for. */
    reads: bigint({ mode: 'number' }).notNull(),
  },
  (table) => [
    primaryKey({
      name: 'device_traffic_key',
      columns: [table.organizationId, table.quarter, table.deviceId, table.event],
    }),
    tenantPolicy(),
  ],
);
