import { sql } from 'drizzle-orm';
import { boolean, index, integer, pgTable, text, unique, uniqueIndex, uuid } from 'drizzle-orm/pg-core';
import type { Zone } from '@/lib/geometry';
import type { JsonObject } from '@/lib/json';
import type { Configuration, Operation } from '@/model/places/configuration';
import type { PictureFrame } from '@/model/places/floor-picture';
import type { JobReader, StopReason } from '@/model/places/job';
import type { AntennaZone, Placement, ReaderType } from '@/model/places/readers';
import type { JobType, Mapping, Tracking } from '@/model/places/recipe';
import { document, instant, partOf, tenantPolicy } from '../columns';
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

export const floors = pgTable(
  'floors',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    facilityId: partOf(() => facilities.id).notNull(),
    name: text().notNull(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [unique('floors_name_unique').on(table.facilityId, table.name), tenantPolicy()],
);

export const floorPictures = pgTable(
  'floor_pictures',
  {
    floorId: partOf(() => floors.id).primaryKey(),
    organizationId: organizationId(),
    /** A data URL. */
    url: text().notNull(),
    frame: document<PictureFrame>().notNull(),
  },
  () => [tenantPolicy()],
);

export const zoneMaps = pgTable(
  'zone_maps',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    facilityId: partOf(() => facilities.id).notNull(),
    name: text().notNull(),
    isCurrent: boolean().notNull().default(false),
    zones: document<Zone[]>().notNull(),
    /** Counts the changes of its zones. */
    revision: integer().notNull().default(1),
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
    deviceId: partOf(() => devices.id).primaryKey(),
    organizationId: organizationId(),
    facilityId: partOf(() => facilities.id).notNull(),
    floorId: uuid().references(() => floors.id, { onDelete: 'set null' }),
    type: text().$type<ReaderType>().notNull(),
    /** Null if it is the device's name. */
    readerZone: text(),
    antennaZones: document<AntennaZone[]>().notNull(),
    placement: document<Placement>(),
  },
  (table) => [index().on(table.facilityId), tenantPolicy()],
);

export const readerConfigurations = pgTable(
  'reader_configurations',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    name: text().notNull(),
    configuration: document<Configuration>().notNull(),
  },
  (table) => [
    unique('reader_configurations_name_unique').on(table.organizationId, table.name),
    tenantPolicy(),
  ],
);

export const recipes = pgTable(
  'recipes',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    name: text().notNull(),
    type: text().$type<JobType>().notNull(),
    defaultConfigurationId: uuid(),
    mappings: document<Mapping[]>().notNull(),
    tracking: document<Tracking>().notNull(),
  },
  (table) => [unique('recipes_name_unique').on(table.organizationId, table.name), tenantPolicy()],
);

/** A job keeps its own copy of what it was started with, so it outlasts any change to its recipe. */
export const jobs = pgTable(
  'jobs',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    facilityId: partOf(() => facilities.id).notNull(),
    recipeName: text().notNull(),
    type: text().$type<JobType>().notNull(),
    tracking: document<Tracking>().notNull(),
    readers: document<JobReader[]>()
      .notNull()
      .$default(() => []),
    startedAt: instant().notNull().defaultNow(),
    /** When it is to stop by itself. */
    endsAt: instant(),
    /** Null while it runs. */
    stoppedAt: instant(),
    stopReason: text().$type<StopReason>(),
  },
  (table) => [
    index().on(table.organizationId, table.id),
    index().on(table.endsAt).where(sql`stopped_at is null`),
    tenantPolicy(),
  ],
);

/** The readers of running jobs. Its key is what keeps two jobs from sharing one. */
export const heldReaders = pgTable(
  'held_readers',
  {
    deviceId: partOf(() => devices.id).primaryKey(),
    organizationId: organizationId(),
    jobId: partOf(() => jobs.id).notNull(),
    operation: text().$type<Operation>().notNull().default('INVENTORY'),
    /** Laid over the device's own settings. Null takes one away. */
    overlay: document<JsonObject>().notNull(),
  },
  (table) => [index().on(table.jobId), tenantPolicy()],
);
