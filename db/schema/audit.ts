import { pgTable, primaryKey, text, uuid } from 'drizzle-orm/pg-core';
import type { JsonObject } from '@/lib/json';
import { document, instant, tenantPolicy } from '../columns';
import { organizationId } from './identity';

export const auditEvents = pgTable(
  'audit_events',
  {
    /** A version 7 UUID. An event of an account has the same one in each of its organizations. */
    id: uuid().notNull(),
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
  (table) => [primaryKey({ columns: [table.organizationId, table.id] }), tenantPolicy()],
);
