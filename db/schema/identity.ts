import { boolean, index, integer, pgTable, primaryKey, text, uuid } from 'drizzle-orm/pg-core';
import { instant, tenantPolicy } from '../columns';

export const organizations = pgTable(
  'organizations',
  {
    id: uuid().primaryKey().defaultRandom(),
    name: text().notNull(),
    createdAt: instant().notNull().defaultNow(),
  },
  () => [tenantPolicy('id')],
);

export function organizationId() {
  return uuid()
    .notNull()
    .references(() => organizations.id, { onDelete: 'cascade' });
}

/** A user can belong to several organizations, so only the system handle reaches this table. */
export const users = pgTable('users', {
  id: uuid().primaryKey().defaultRandom(),
  /** In lower case. */
  email: text().notNull().unique(),
  passwordHash: text().notNull(),
  createdAt: instant().notNull().defaultNow(),
});

function userId() {
  return uuid()
    .notNull()
    .references(() => users.id, { onDelete: 'cascade' });
}

export const memberships = pgTable(
  'memberships',
  {
    organizationId: organizationId(),
    userId: userId(),
    admin: boolean().notNull(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [
    primaryKey({ columns: [table.organizationId, table.userId] }),
    index().on(table.userId),
    tenantPolicy(),
  ],
);

/** The browser's cookie names one of these rows, so deleting the row signs that browser out at once. */
export const sessions = pgTable(
  'sessions',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    userId: userId(),
    createdAt: instant().notNull().defaultNow(),
    expiresAt: instant().notNull(),
  },
  (table) => [index().on(table.userId), tenantPolicy()],
);

export const apiKeys = pgTable(
  'api_keys',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    name: text().notNull(),
    hash: text().notNull().unique(),
    lastFour: text().notNull(),
    isSystemKey: boolean().notNull().default(false),
    /** Null allows every process. */
    allowedProcessIds: uuid().array(),
    rateLimitPerMinute: integer(),
    windowStartedAt: instant(),
    callsInWindow: integer().notNull().default(0),
    createdAt: instant().notNull().defaultNow(),
    expiresAt: instant(),
    revokedAt: instant(),
  },
  (table) => [index().on(table.organizationId), tenantPolicy()],
);
