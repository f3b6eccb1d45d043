import { integer, pgTable, primaryKey, text, uuid } from 'drizzle-orm/pg-core';
import { partOf, tenantPolicy } from '../columns';
import { runs } from './runs';

/** Which run each attempt at a `subprocess` step has started, whatever its process is called by now. */
export const subprocessCalls = pgTable(
  'subprocess_calls',
  {
    organizationId: uuid().notNull(),
    runId: partOf(() => runs.id).notNull(),
    step: text().notNull(),
    attempt: integer().notNull(),
    calledRunId: uuid().notNull(),
  },
  (table) => [primaryKey({ columns: [table.runId, table.step, table.attempt] }), tenantPolicy()],
);
