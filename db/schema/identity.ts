import {
  bigint,
  boolean,
  index,
  integer,
  pgTable,
  primaryKey,
  text,
  unique,
  uuid,
} from 'drizzle-orm/pg-core';
import type { Tag } from '@/model/permissions';
import { instant, partOf, tenantPolicy } from '../columns';

export const PROJECT_STATUSES = ['active', 'on_hold', 'completed'] as const;

export const organizations = pgTable(
  'organizations',
  {
    id: uuid().primaryKey().defaultRandom(),
    name: text().notNull(),
    description: text(),
    projectStatus: text({ enum: PROJECT_STATUSES }).notNull().default('active'),
    logoUrl: text(),
    backgroundUrl: text(),
    requiresTwoFactor: boolean().notNull().default(false),
    createdAt: instant().notNull().defaultNow(),
  },
  () => [tenantPolicy('id')],
);

export function organizationId() {
  return partOf(() => organizations.id).notNull();
}

/** A user can belong to several organizations, so only the system handle reaches this table. */
export const users = pgTable('users', {
  id: uuid().primaryKey().defaultRandom(),
  /** In lower case. */
  email: text().notNull().unique(),
  passwordHash: text().notNull(),
  /** Where the next session begins, if the user is still a member there. */
  lastOrganizationId: uuid(),
  /** Encrypted. It is set before `hasTwoFactor`, while the first code is awaited. */
  totpSecret: text(),
  /** The time step of the last code that was used. Only a later one is accepted. */
  totpStep: integer().notNull().default(0),
  hasTwoFactor: boolean().notNull().default(false),
  createdAt: instant().notNull().defaultNow(),
});

export function userId() {
  return partOf(() => users.id).notNull();
}

function tags() {
  return text().array().$type<Tag[]>().notNull().default([]);
}

export const memberships = pgTable(
  'memberships',
  {
    organizationId: organizationId(),
    userId: userId(),
    admin: boolean().notNull(),
    tags: tags(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [
    primaryKey({ columns: [table.organizationId, table.userId] }),
    index().on(table.userId),
    tenantPolicy(),
  ],
);

/** A cookie or an access token names one of these rows, so deleting the row signs its holder out at once. */
export const sessions = pgTable(
  'sessions',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    userId: userId(),
    kind: text({ enum: ['browser', 'api'] }).notNull(),
    /** Other organizations whose audit logs know of this session. */
    enteredOrganizationIds: uuid().array().notNull().default([]),
    address: text(),
    userAgent: text(),
    createdAt: instant().notNull().defaultNow(),
    lastSeenAt: instant().notNull().defaultNow(),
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
    description: text(),
    hash: text().notNull().unique(),
    lastFour: text().notNull(),
    /** The person whose rights bound it; null for the operator. No foreign key, which could turn one into the other. */
    makerId: uuid(),
    /** The keys through which it was made. Revoking any of them revokes this one. */
    ancestorIds: uuid().array().notNull().default([]),
    madeBy: text().notNull(),
    tags: tags(),
    isSystemKey: boolean().notNull().default(false),
    /** Null allows every process. */
    allowedProcessIds: uuid().array(),
    rateLimitPerMinute: integer(),
    windowStartedAt: instant(),
    callsInWindow: integer().notNull().default(0),
    usageCount: bigint({ mode: 'number' }).notNull().default(0),
    lastUsedAt: instant(),
    createdAt: instant().notNull().defaultNow(),
    expiresAt: instant(),
    revokedAt: instant(),
  },
  (table) => [index().on(table.organizationId), tenantPolicy()],
);

export const invitations = pgTable(
  'invitations',
  {
    /** A version 7 UUID. */
    id: uuid().primaryKey(),
    organizationId: organizationId(),
    email: text().notNull(),
    admin: boolean().notNull(),
    tags: tags(),
    hash: text().notNull().unique(),
    /** The person and the key behind it. It is withdrawn when either stops being an admin. */
    makerId: uuid(),
    keyId: uuid(),
    createdAt: instant().notNull().defaultNow(),
    expiresAt: instant().notNull(),
  },
  (table) => [unique().on(table.organizationId, table.email), tenantPolicy()],
);
