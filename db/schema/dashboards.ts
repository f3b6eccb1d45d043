import { integer, pgTable, text, unique, uuid } from 'drizzle-orm/pg-core';
import type { Range, Tile } from '@/model/dashboards/dashboard';
import type { QueryDefinition } from '@/model/dashboards/query';
import { document, instant, tenantPolicy } from '../columns';
import { organizationId } from './identity';

export const dashboards = pgTable(
  'dashboards',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    name: text().notNull(),
    /** The time range that it opens with. */
    range: text().$type<Range>().notNull(),
    /** 0 for never. */
    refreshSeconds: integer().notNull(),
    /** In reading order. */
    tiles: document<Tile[]>().notNull(),
    revision: integer().notNull().default(1),
    updatedAt: instant().notNull().defaultNow(),
  },
  (table) => [unique('dashboards_name_unique').on(table.organizationId, table.name), tenantPolicy()],
);

export const savedQueries = pgTable(
  'saved_queries',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    name: text().notNull(),
    definition: document<QueryDefinition>().notNull(),
    updatedAt: instant().notNull().defaultNow(),
  },
  (table) => [unique('saved_queries_name_unique').on(table.organizationId, table.name), tenantPolicy()],
);
