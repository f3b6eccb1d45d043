import { boolean, integer, pgTable, text, unique, uuid } from 'drizzle-orm/pg-core';
import type { JsonObject } from '@/model/json';
import { document, instant, tenantPolicy } from '../columns';
import { organizationId } from './identity';

export const connections = pgTable(
  'connections',
  {
    id: uuid().primaryKey(),
    organizationId: organizationId(),
    name: text().notNull(),
    type: text().notNull(),
    /** The fields that are not secret. */
    settings: document<JsonObject>().notNull(),
    /** The secret fields as one JSON object, sealed by the keyring for this row. */
    sealed: text().notNull(),
    /** An entry for each secret that is set: its last four characters, or null for a short one. */
    lastFours: document<Record<string, string | null>>().notNull(),
    isActive: boolean().notNull(),
    /** Null if its present fields have never been tested. */
    lastTest: document<{ ok: boolean; message: string; at: string }>(),
    revision: integer().notNull().default(1),
    createdAt: instant().notNull().defaultNow(),
    updatedAt: instant().notNull().defaultNow(),
  },
  (table) => [unique('connections_name_unique').on(table.organizationId, table.name), tenantPolicy()],
);
