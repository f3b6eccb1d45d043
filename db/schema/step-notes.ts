import { pgTable, primaryKey, text, uuid } from 'drizzle-orm/pg-core';
import type { JsonObject } from '@/lib/json';
import { document, partOf, tenantPolicy } from '../columns';
import { runs } from './runs';

/** What a step has settled on its way, such as a model's choice of tools, so that no later attempt decides anew. */
export const stepNotes = pgTable(
  'step_notes',
  {
    organizationId: uuid().notNull(),
    runId: partOf(() => runs.id).notNull(),
    step: text().notNull(),
    key: text().notNull(),
    note: document<JsonObject>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.runId, table.step, table.key] }), tenantPolicy()],
);
