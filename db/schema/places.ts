import { sql } from 'drizzle-orm';
import { boolean, index, pgTable, text, unique, uniqueIndex, uuid } from 'drizzle-orm/pg-core';
import type { JsonObject } from '@/model/json';
import type { Zone } from '@/model/places/geometry';
import type { AntennaZone, Placement, ReaderType } from '@/model/places/readers';
import type { JobType, Tracking } from '@/model/places/recipe';
import { document, instant, tenantPolicy } from '../columns';
import { devices } from './devices';
import { organizationId } from './identity';

/** A building. */
export const facilities = pgTable(
  'facilities',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    name: text().notNull(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [unique('facilities_name_unique').on(table.organizationId, table.name), tenantPolicy()],
);

function facilityId() {
  return uuid()
    .notNull()
    .references(() => facilities.id, { onDelete: 'cascade' });
}

function deviceKey() {
  return uuid()
    .primaryKey()
    .references(() => devices.id, { onDelete: 'cascade' });
}

export const floors = pgTable(
  'floors',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    facilityId: facilityId(),
    name: text().notNull(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [unique('floors_name_unique').on(table.facilityId, table.name), tenantPolicy()],
);

export const zoneMaps = pgTable(
  'zone_maps',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    facilityId: facilityId(),
    name: text().notNull(),
    isCurrent: boolean().notNull().default(false),
    zones: document<Zone[]>().notNull(),
    updatedAt: instant().notNull().defaultNow(),
  },
  (table) => [
    unique('zone_maps_name_unique').on(table.facilityId, table.name),
    uniqueIndex('zone_maps_one_current').on(table.facilityId).where(sql`is_current`),
    tenantPolicy(),
  ],
);

/** The devices that are readers of a facility. */
export const placedReaders = pgTable(
  'placed_readers',
  {
    deviceId: deviceKey(),
    organizationId: organizationId(),
    facilityId: facilityId(),
    floorId: uuid().references(() => floors.id, { onDelete: 'set null' }),
    type: text().$type<ReaderType>().notNull(),
    /** Null if it is the device's name. */
    readerZone: text(),
    antennaZones: document<AntennaZone[]>().notNull(),
    placement: document<Placement>(),
  },
  (table) => [index().on(table.facilityId), tenantPolicy()],
);

/** A job keeps its own copy of what it was started with, so it outlasts any change to its recipe. */
export const jobs = pgTable(
  'jobs',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    facilityId: facilityId(),
    recipeName: text().notNull(),
    type: text().$type<JobType>().notNull(),
    tracking: document<Tracking>().notNull(),
    startedAt: instant().notNull().defaultNow(),
    /** When it is to stop by itself. */
    endsAt: instant(),
    /** Null while it runs. */
    stoppedAt: instant(),
  },
  (table) => [index().on(table.organizationId, table.startedAt), tenantPolicy()],
);

/** The readers of running jobs. Its key is what keeps two jobs from sharing one. */
export const heldReaders = pgTable(
  'held_readers',
  {
    deviceId: deviceKey(),
    organizationId: organizationId(),
    jobId: uuid()
      .notNull()
      .references(() => jobs.id, { onDelete: 'cascade' }),
    /** Laid over the device's own settings. Null takes one away. */
    overlay: document<JsonObject>().notNull(),
  },
  (table) => [index().on(table.jobId), tenantPolicy()],
);
