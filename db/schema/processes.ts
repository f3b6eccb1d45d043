import { type AnyPgColumn, boolean, integer, pgTable, text, unique, uuid } from 'drizzle-orm/pg-core';
import type { Json } from '@/lib/json';
import type { Schema } from '@/model/schema';
import { document, instant, partOf, tenantPolicy } from '../columns';
import { organizationId } from './identity';

export const processes = pgTable(
  'processes',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    name: text().notNull(),
    draft: document<Json>().notNull(),
    /** Goes up with every save, so that a save can say which draft it was made from. */
    draftRevision: integer().notNull().default(1),
    publishedVersionId: uuid().references((): AnyPgColumn => processVersions.id),
    /** Its new runs are held, and its schedule does not fire. */
    paused: boolean().notNull().default(false),
    createdAt: instant().notNull().defaultNow(),
    updatedAt: instant().notNull().defaultNow(),
  },
  (table) => [unique('processes_name_unique').on(table.organizationId, table.name), tenantPolicy()],
);

export type SchemaCopies = { name: string; content: Schema }[];

/** A trigger in the database refuses any update to these rows. */
export const processVersions = pgTable(
  'process_versions',
  {
    id: uuid().primaryKey().defaultRandom(),
    organizationId: organizationId(),
    processId: partOf(() => processes.id).notNull(),
    number: integer().notNull(),
    file: document<Json>().notNull(),
    /** The schemas that the file names, as they were when it was published. Null if it names none. */
    schemas: document<SchemaCopies>(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [unique('process_versions_number_unique').on(table.processId, table.number), tenantPolicy()],
);
