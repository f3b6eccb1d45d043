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
import type { Json, JsonObject } from '@/lib/json';
import type { DeviceDefinition } from '@/model/devices/definition';
import { document, instant, partOf, tenantPolicy } from '../columns';
import { organizationId } from './identity';
import { processes } from './processes';

/** An organization's own kinds of device. The built-in ones are code. */
export const deviceDefinitions = pgTable(
  'device_definitions',
  {
    id: uuid().primaryKey(),
    organizationId: organizationId(),
    name: text().notNull(),
    definition: document<DeviceDefinition>().notNull(),
    createdAt: instant().notNull().defaultNow(),
    updatedAt: instant().notNull().defaultNow(),
  },
  (table) => [unique('device_definitions_name_unique').on(table.organizationId, table.name), tenantPolicy()],
);

/** A network of the organization's own, where `millrace bridge` runs. */
export const sites = pgTable(
  'sites',
  {
    id: uuid().primaryKey(),
    organizationId: organizationId(),
    name: text().notNull(),
    online: boolean().notNull().default(false),
    lastSeenAt: instant(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [unique('sites_name_unique').on(table.organizationId, table.name), tenantPolicy()],
);

export const devices = pgTable(
  'devices',
  {
    id: uuid().primaryKey(),
    organizationId: organizationId(),
    name: text().notNull(),
    /** The name of a built-in definition, or of one of the organization's. */
    definition: text().notNull(),
    /** `host:port`, which a bridge dials. Null for a simulated device, and for one that speaks AMQP itself. */
    address: text(),
    /** Whose bridge dials it. Null for the built-in bridge. */
    siteId: uuid().references(() => sites.id),
    simulated: boolean().notNull().default(false),
    /** The settings that are not passwords. */
    settings: document<JsonObject>().notNull(),
    /** The passwords as one JSON object, sealed by the keyring for this row. Null if it has none. */
    sealed: text(),
    /** The keys of the passwords that are set. */
    passwordKeys: document<string[]>().notNull(),
    /** Counts the changes that users have made. */
    revision: integer().notNull().default(1),
    online: boolean().notNull().default(false),
    /** Why it is offline, or what is amiss though it is online. */
    statusMessage: text(),
    /** What it says of itself: make, model, firmware, capabilities. */
    facts: document<JsonObject>(),
    lastSeenAt: instant(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [
    unique('devices_name_unique').on(table.organizationId, table.name),
    index().on(table.siteId),
    tenantPolicy(),
  ],
);

function sequence() {
  return bigint({ mode: 'number' }).primaryKey().generatedAlwaysAsIdentity();
}

/** The last few changes of each device's status. */
export const deviceStatusChanges = pgTable(
  'device_status_changes',
  {
    id: sequence(),
    organizationId: uuid().notNull(),
    deviceId: partOf(() => devices.id).notNull(),
    online: boolean().notNull(),
    message: text(),
    at: instant().notNull().defaultNow(),
  },
  (table) => [index().on(table.deviceId, table.id), tenantPolicy()],
);

/** A sample of each device's latest events, for people to watch. Most events of a busy device never get here. */
export const recentDeviceEvents = pgTable(
  'recent_device_events',
  {
    id: sequence(),
    organizationId: uuid().notNull(),
    deviceId: partOf(() => devices.id).notNull(),
    event: text().notNull(),
    /** Null if it was too large to keep. */
    payload: document<Json>(),
    at: instant().notNull(),
  },
  (table) => [index().on(table.deviceId, table.id), tenantPolicy()],
);

export const deviceEventCounts = pgTable(
  'device_event_counts',
  {
    organizationId: uuid().notNull(),
    deviceId: partOf(() => devices.id).notNull(),
    event: text().notNull(),
    count: bigint({ mode: 'number' }).notNull(),
  },
  (table) => [primaryKey({ columns: [table.deviceId, table.event] }), tenantPolicy()],
);

/** The latest messages that could not be taken in. */
export const deadLetters = pgTable(
  'dead_letters',
  {
    id: sequence(),
    organizationId: organizationId(),
    /** Null if the message names no device of the organization. */
    deviceId: partOf(() => devices.id),
    event: text(),
    reason: text().notNull(),
    /** The start of the message, as text. */
    body: document<string>().notNull(),
    at: instant().notNull(),
  },
  (table) => [index().on(table.organizationId, table.id), index().on(table.deviceId), tenantPolicy()],
);

/**
 * The repeat windows of device triggers. They are stored so that they hold across workers and restarts, and kept
 * after they close so that an event that is delivered again is judged as it was before.
 */
export const repeatWindows = pgTable(
  'repeat_windows',
  {
    organizationId: uuid().notNull(),
    processId: partOf(() => processes.id).notNull(),
    /** Hashed, so that a key of any length or content fits the index. */
    key: text().notNull(),
    /** The hashed id of the event that opened it, which is no repeat of itself if it is delivered again. */
    opener: text().notNull(),
    openedAt: instant().notNull(),
    forgetAt: instant().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.processId, table.key, table.openedAt] }),
    index().on(table.forgetAt),
    tenantPolicy(),
  ],
);
