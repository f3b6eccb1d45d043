import { index, integer, pgTable, text, uuid } from 'drizzle-orm/pg-core';
import { instant, tenantPolicy } from '../columns';
import { organizationId } from './identity';

/** A row for each answered call to a model. It outlives its run and process, as the money has been spent. */
export const modelCalls = pgTable(
  'model_calls',
  {
    id: uuid().primaryKey(),
    organizationId: organizationId(),
    /** These three are null for a call from the editor. */
    processId: uuid(),
    runId: uuid(),
    step: text(),
    connection: text().notNull(),
    provider: text().notNull(),
    model: text().notNull(),
    promptTokens: integer().notNull(),
    completionTokens: integer().notNull(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [
    index().on(table.organizationId, table.createdAt),
    index().on(table.runId, table.step),
    tenantPolicy(),
  ],
);
