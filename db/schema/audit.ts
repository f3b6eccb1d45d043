import { index, pgTable, text, uuid } from 'drizzle-orm/pg-core';
import type { JsonObject } from '@/model/json';
import { document, instant, tenantPolicy } from '../columns';
import { organizationId } from './identity';

export const auditEvents = pgTable(
  'audit_events',
  {
    /** A version 7 UUID. */
    id: uuid().primaryKey(),
    organizationId: organizationId(),
    at: instant().notNull().defaultNow(),
    action: text().notNull(),
    /** As they were called at the time, since they may be gone by the time that this is read. */
    actor: text().notNull(),
    subject: text(),
    address: text(),
    userAgent: text(),
    details: document<JsonObject>(),
  },
  (table) => [index().on(table.organizationId, table.id), tenantPolicy()],
);
