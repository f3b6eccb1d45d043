import { pgTable, text, uuid } from 'drizzle-orm/pg-core';
import { instant } from '../columns';

/** The keys that secrets are encrypted with, each encrypted in its turn with the master key. */
export const dataKeys = pgTable('data_keys', {
  /** A version 7 UUID. The newest key encrypts; the others only decrypt. */
  id: uuid().primaryKey(),
  masterKeyId: text().notNull(),
  wrapped: text().notNull(),
  createdAt: instant().notNull().defaultNow(),
});
