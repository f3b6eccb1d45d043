import { sql } from 'drizzle-orm';
import { bigint, index, pgTable, text, uuid } from 'drizzle-orm/pg-core';
import { instant, tenantPolicy } from '../columns';
import { organizationId } from './identity';
import { processes } from './processes';

/** A row is written before its bytes and removed after them, so there are never bytes that no row names. */
export const files = pgTable(
  'files',
  {
    /** A version 7 UUID, made before that of its run. */
    id: uuid().primaryKey(),
    organizationId: organizationId(),
    /** Whoever may read this process may read the file. */
    processId: uuid()
      .notNull()
      .references(() => processes.id),
    /** The run that it came with. Null until that run is known to be stored. */
    runId: uuid(),
    name: text().notNull(),
    mediaType: text().notNull(),
    size: bigint({ mode: 'number' }).notNull(),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [index('files_unsettled_index').on(table.createdAt).where(sql`run_id is null`), tenantPolicy()],
);
