import { boolean, integer, pgTable, text, unique, uuid } from 'drizzle-orm/pg-core';
import type { JsonObject } from '@/lib/json';
import { document, instant, tenantPolicy } from '../columns';
import { organizationId } from './identity';

/** A visit to the provider's consent page that is under way. */
interface Consent {
  stateHash: string;
  sessionId: string;
  sealedVerifier: string;
  redirectUri: string;
  revision: number;
  expiresAt: number;
}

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
    /** An OAuth account's tokens, sealed by the keyring for this row. */
    grant: text(),
    /** Why the provider no longer honours them. */
    grantFault: text(),
    /** Set by the one worker that is refreshing them. */
    refreshingUntil: instant(),
    accountName: text(),
    consent: document<Consent>(),
    revision: integer().notNull().default(1),
    createdAt: instant().notNull().defaultNow(),
    updatedAt: instant().notNull().defaultNow(),
  },
  (table) => [unique('connections_name_unique').on(table.organizationId, table.name), tenantPolicy()],
);
