import { bigint, customType, index, pgTable, primaryKey, text, uuid } from 'drizzle-orm/pg-core';
import { LOG_LEVELS, type LogLevel } from '@/model/run';
import { instant, partOf, tenantPolicy } from '../columns';
import { runs } from './runs';

/** Kept as its place in `LOG_LEVELS`, so that levels can be compared. */
const level = customType<{ data: LogLevel; driverData: number }>({
  dataType: () => 'smallint',
  toDriver: (name) => LOG_LEVELS.indexOf(name),
  fromDriver: (place) => LOG_LEVELS[place] as LogLevel,
});

/**
 * The lines of every step's log, and each failed step's error, for searching across runs. A trigger on `steps`
 * writes them, and is not entered for a step that has neither.
 */
export const logLines = pgTable(
  'log_lines',
  {
    id: bigint({ mode: 'number' }).notNull().generatedByDefaultAsIdentity(),
    organizationId: uuid().notNull(),
    processId: uuid().notNull(),
    versionId: uuid().notNull(),
    runId: partOf(() => runs.id).notNull(),
    node: text().notNull(),
    path: text().notNull(),
    at: instant().notNull(),
    level: level().notNull(),
    message: text().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.organizationId, table.id] }),
    // With the level in them, a search for a rare one reads no rows but those that it finds.
    index().on(table.organizationId, table.at, table.id, table.level),
    index().on(table.processId, table.at, table.id, table.level),
    index().on(table.runId),
    tenantPolicy(),
  ],
);
