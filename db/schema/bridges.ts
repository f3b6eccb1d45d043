import { boolean, index, pgTable, text, uuid } from 'drizzle-orm/pg-core';
import type { JsonObject } from '@/lib/json';
import type { ActionReply } from '@/model/device-services';
import type { ActionRequest } from '@/model/devices/messages';
import { document, instant, partOf, tenantPolicy } from '../columns';
import { devices, sites } from './devices';
import { organizationId } from './identity';

/** A row for each built-in bridge that is running. */
export const bridges = pgTable('bridges', {
  id: text().primaryKey(),
  seenAt: instant().notNull(),
});

/** Which bridge drives an organization's devices, and reads its messages from the broker. */
export const bridgeLeases = pgTable(
  'bridge_leases',
  {
    organizationId: organizationId().primaryKey(),
    bridgeId: text()
      .notNull()
      .references(() => bridges.id, { onDelete: 'cascade' }),
  },
  () => [tenantPolicy()],
);

/** What other roles ask of a built-in bridge. A notification is too small to hold it, and may be lost. */
export const bridgeCommands = pgTable(
  'bridge_commands',
  {
    id: uuid().primaryKey(),
    organizationId: uuid().notNull(),
    deviceId: uuid().notNull(),
    /** Null asks for the device's verdict on its stored settings. */
    request: document<ActionRequest>(),
    taken: boolean().notNull().default(false),
    answered: boolean().notNull().default(false),
    reply: document<ActionReply>(),
    expiresAt: instant().notNull(),
  },
  () => [tenantPolicy()],
);

/** A driver's own notes on a device of the built-in bridge. */
export const driverMemories = pgTable(
  'driver_memories',
  {
    deviceId: partOf(() => devices.id).primaryKey(),
    organizationId: uuid().notNull(),
    memory: document<JsonObject>().notNull(),
  },
  (table) => [index().on(table.organizationId), tenantPolicy()],
);

/** The record of the broker's users, from which they are made again if it loses them. */
export const brokerAccounts = pgTable(
  'broker_accounts',
  {
    /** That of its device or its site, whichever is set. */
    id: uuid().primaryKey(),
    organizationId: organizationId(),
    deviceId: partOf(() => devices.id).unique('broker_accounts_device_id_unique'),
    siteId: partOf(() => sites.id).unique('broker_accounts_site_id_unique'),
    passwordHash: text().notNull(),
    inboxKey: text().notNull(),
    issuedAt: instant().notNull(),
  },
  (table) => [index().on(table.organizationId), tenantPolicy()],
);

/** The ids that were lately given to messages that came without one. */
export const messageReceipts = pgTable(
  'message_receipts',
  {
    id: uuid().primaryKey(),
    organizationId: organizationId(),
    /** A hash of the routing key and the body. */
    fingerprint: text().notNull(),
    /** The subscription that last saw the message. */
    readerId: uuid().notNull(),
    receivedAt: instant().notNull().defaultNow(),
  },
  (table) => [index().on(table.organizationId, table.fingerprint), tenantPolicy()],
);
