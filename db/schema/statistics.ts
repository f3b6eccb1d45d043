import { bigint, index, integer, pgTable, primaryKey, smallint, text, uuid } from 'drizzle-orm/pg-core';
import { instant, tenantPolicy } from '../columns';
import { organizationId } from './identity';

const total = () => bigint({ mode: 'number' }).notNull();

/** A row sums the runs that were accepted in a quarter of an hour, an hour or a day, of UTC. */
function slot() {
  return { minutes: smallint().notNull(), startsAt: instant().notNull() };
}

/** Sums of ended runs. They outlive the runs and their process. */
export const runStatistics = pgTable(
  'run_statistics',
  {
    organizationId: organizationId(),
    /** The nil UUID in the rows that sum all of an organization's processes. */
    processId: uuid().notNull(),
    ...slot(),
    succeeded: total(),
    failed: total(),
    cancelled: total(),
    promptTokens: total(),
    completionTokens: total(),
    /** A histogram of durations: the bins that are not empty, and how many runs each holds. */
    bins: smallint().array().notNull(),
    binRuns: integer().array().notNull(),
  },
  (table) => [
    primaryKey({
      name: 'run_statistics_pk',
      columns: [table.organizationId, table.processId, table.minutes, table.startsAt],
    }),
    index('run_statistics_slot_index').on(table.organizationId, table.minutes, table.startsAt),
    tenantPolicy(),
  ],
);

/** Sums of the steps of ended runs. */
export const nodeStatistics = pgTable(
  'node_statistics',
  {
    organizationId: organizationId(),
    processId: uuid().notNull(),
    ...slot(),
    steps: total(),
    failures: total(),
    totalMs: total(),
    longestMs: total(),
    node: text().notNull(),
  },
  (table) => [
    primaryKey({
      name: 'node_statistics_pk',
      columns: [table.organizationId, table.minutes, table.startsAt, table.processId, table.node],
    }),
    tenantPolicy(),
  ],
);
