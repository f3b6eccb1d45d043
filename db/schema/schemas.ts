import { integer, pgTable, text, unique, uuid } from 'drizzle-orm/pg-core';
import type { Schema } from '@/model/schema';
import { document, instant, tenantPolicy } from '../columns';
import { organizationId } from './identity';

export const schemas = pgTable(
  'schemas',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    name: text().notNull(),
    description: text().notNull(),
    content: document<Schema>().notNull(),
    /** Goes up with every edit, so that an edit can say which one it was made from. */
    revision: integer().notNull().default(1),
    createdAt: instant().notNull().defaultNow(),
    updatedAt: instant().notNull().defaultNow(),
  },
  (table) => [unique('schemas_name_unique').on(table.organizationId, table.name), tenantPolicy()],
);
