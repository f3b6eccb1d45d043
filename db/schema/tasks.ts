import { sql } from 'drizzle-orm';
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
import type { BoxVerdict } from '@/model/devices/box-verdict';
import { TASK_STATUSES } from '@/model/tasks';
import { document, instant, partOf, tenantPolicy } from '../columns';
import { devices } from './devices';
import { organizationId } from './identity';
import { runs } from './runs';

/** A reader's part in a logical point. Several readers share a point by having the same name here. */
export const logicalPoints = pgTable(
  'logical_points',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    name: text().notNull(),
    deviceId: partOf(() => devices.id).notNull(),
    /** Empty for all of them. */
    antennas: document<number[]>().notNull(),
  },
  (table) => [
    unique('logical_points_unique').on(table.deviceId, table.name),
    index().on(table.organizationId),
    tenantPolicy(),
  ],
);

export const tasks = pgTable(
  'tasks',
  {
    /** A version 7 UUID. */
    id: uuid().primaryKey(),
    organizationId: organizationId(),
    name: text().notNull(),
    point: text().notNull(),
    /** Creating a task with the same key gives this one. */
    key: text(),
    /** The run that created it, which may since have been deleted. */
    runId: uuid(),
    status: text({ enum: TASK_STATUSES }).notNull().default('open'),
    autoComplete: boolean().notNull(),
    expected: integer().notNull(),
    found: integer().notNull().default(0),
    unexpected: integer().notNull().default(0),
    /** Counts its changes, for those who watch it. */
    revision: integer().notNull().default(0),
    createdAt: instant().notNull(),
    closedAt: instant(),
  },
  (table) => [
    unique('tasks_key_unique').on(table.organizationId, table.key),
    index().on(table.organizationId, table.id),
    index().on(table.organizationId, table.point, table.closedAt),
    index().on(table.organizationId, table.closedAt),
    index('tasks_open_index').on(table.organizationId, table.point).where(sql`status = 'open'`),
    tenantPolicy(),
  ],
);

/** What a task's documents expect: each line has one EPC, or a quantity of one GTIN. */
export const taskLines = pgTable(
  'task_lines',
  {
    organizationId: uuid().notNull(),
    taskId: partOf(() => tasks.id).notNull(),
    position: integer().notNull(),
    document: text(),
    epc: text(),
    gtin: text(),
    quantity: integer().notNull(),
    found: integer().notNull().default(0),
  },
  (table) => [
    primaryKey({ columns: [table.taskId, table.position] }),
    index().on(table.taskId, table.epc),
    index().on(table.taskId, table.gtin),
    tenantPolicy(),
  ],
);

/** The first read of each tag that a task has met. */
export const taskTags = pgTable(
  'task_tags',
  {
    organizationId: uuid().notNull(),
    taskId: partOf(() => tasks.id).notNull(),
    epc: text().notNull(),
    /** The position of the line that it was found for. Null if it is unexpected. */
    line: integer(),
    at: instant().notNull(),
  },
  (table) => [primaryKey({ columns: [table.taskId, table.epc] }), tenantPolicy()],
);

/** The `task.await` steps that have begun. */
export const taskWaits = pgTable(
  'task_waits',
  {
    organizationId: uuid().notNull(),
    runId: partOf(() => runs.id).notNull(),
    node: text().notNull(),
    path: text().notNull(),
    taskId: partOf(() => tasks.id).notNull(),
    leaveOpen: boolean().notNull(),
    expiresAt: instant().notNull(),
    /** So that a step which is taken again leaves by the same port. */
    timedOut: boolean().notNull().default(false),
  },
  (table) => [
    primaryKey({ columns: [table.runId, table.node, table.path] }),
    index().on(table.taskId),
    tenantPolicy(),
  ],
);

/** The latest verdicts of each reader's tunnel. */
export const tunnelBoxes = pgTable(
  'tunnel_boxes',
  {
    id: bigint({ mode: 'number' }).primaryKey().generatedAlwaysAsIdentity(),
    organizationId: uuid().notNull(),
    deviceId: partOf(() => devices.id).notNull(),
    eventId: text().notNull(),
    verdict: document<BoxVerdict>().notNull(),
  },
  (table) => [unique('tunnel_boxes_event_unique').on(table.deviceId, table.eventId), tenantPolicy()],
);
