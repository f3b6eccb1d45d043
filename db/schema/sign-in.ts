import { index, integer, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import { instant, partOf } from '../columns';
import { sessions, userId } from './identity';

// These belong to a person and not to an organization, so only the system handle reaches them.

/** Used ones are kept for as long as their session, so that a second use is recognized. */
export const refreshTokens = pgTable(
  'refresh_tokens',
  {
    hash: text().primaryKey(),
    sessionId: partOf(() => sessions.id).notNull(),
    usedAt: instant(),
  },
  (table) => [index().on(table.sessionId)],
);

export const backupCodes = pgTable('backup_codes', { userId: userId(), hash: text().notNull() }, (table) => [
  primaryKey({ columns: [table.userId, table.hash] }),
]);

export const passwordResets = pgTable('password_resets', {
  userId: userId().primaryKey(),
  hash: text().notNull().unique(),
  expiresAt: instant().notNull(),
});

export const attempts = pgTable(
  'attempts',
  {
    /** A hash, since people type passwords into the field for their address. */
    counter: text().primaryKey(),
    count: integer().notNull(),
    endsAt: instant().notNull(),
  },
  (table) => [index().on(table.endsAt)],
);
