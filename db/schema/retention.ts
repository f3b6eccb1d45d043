import { boolean, index, integer, pgTable, primaryKey, text, uuid } from 'drizzle-orm/pg-core';
import { instant, partOf, tenantPolicy } from '../columns';
import { organizationId } from './identity';
import { processes } from './processes';
import { runs } from './runs';

/** Null keeps for good. */
function runLimits() {
  return {
    runDays: integer(),
    dataDays: integer(),
    fileDays: integer(),
    keepOnlyFailedData: boolean().notNull(),
  };
}

/** An organization without a row keeps everything. */
export const organizationRetention = pgTable(
  'organization_retention',
  {
    organizationId: organizationId().primaryKey(),
    ...runLimits(),
    deviceEventDays: integer(),
    itemHistoryDays: integer(),
    taskDays: integer(),
    modelCallDays: integer(),
  },
  () => [tenantPolicy()],
);

/** A process without a row follows its organization. */
export const processRetention = pgTable(
  'process_retention',
  { processId: partOf(() => processes.id).primaryKey(), organizationId: organizationId(), ...runLimits() },
  () => [tenantPolicy()],
);

/** What has been taken from runs that are still there. It is apart from `runs`, whose every column costs each new run. */
export const runRemovals = pgTable(
  'run_removals',
  {
    runId: partOf(() => runs.id).primaryKey(),
    organizationId: uuid().notNull(),
    dataRemovedAt: instant(),
    filesRemovedAt: instant(),
  },
  () => [tenantPolicy()],
);

/** How far each rule has come through a process's runs, in the order of their ids. */
export const retentionCursors = pgTable(
  'retention_cursors',
  {
    processId: partOf(() => processes.id).notNull(),
    rule: text().notNull(),
    organizationId: uuid().notNull(),
    afterId: uuid().notNull(),
  },
  (table) => [primaryKey({ columns: [table.processId, table.rule] }), tenantPolicy()],
);

/** The runs that a cursor has passed while they were still needed, so that one long wait holds up no others. */
export const retentionDeferrals = pgTable(
  'retention_deferrals',
  {
    processId: partOf(() => processes.id).notNull(),
    rule: text().notNull(),
    runId: uuid().notNull(),
    organizationId: uuid().notNull(),
    lookAt: instant().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.runId, table.rule] }),
    index().on(table.processId, table.rule, table.lookAt),
    tenantPolicy(),
  ],
);
