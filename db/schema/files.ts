import { type SQL, sql } from 'drizzle-orm';
import { bigint, index, pgTable, text, uuid } from 'drizzle-orm/pg-core';
import { instant, tenantPolicy } from '../columns';
import { organizationId } from './identity';
import { processes } from './processes';

/**
 * - `writing`: its bytes are not whole yet, or are being removed.
 * - `made`: a step wrote it, perhaps in an attempt that then failed. The sweep decides once the run has ended.
 * - `scratch`: it belongs to a test in the editor.
 * - `kept`: it stays until its run goes, or someone deletes it.
 */
const FILE_STATES = ['writing', 'made', 'scratch', 'kept'] as const;
export type FileState = (typeof FILE_STATES)[number];

/** A row is written before its bytes and removed after them, so there are never bytes that no row names. */
export const files = pgTable(
  'files',
  {
    /** A version 7 UUID. That of a file that starts a run is made before the run's. */
    id: uuid().primaryKey(),
    organizationId: organizationId(),
    /** Whoever may read this process may read the file. Null for one that was uploaded to the Files page. */
    processId: uuid().references(() => processes.id),
    /** The run that it came with or was made in. For the former, null until that run is known to be stored. */
    runId: uuid(),
    name: text().notNull(),
    mediaType: text().notNull(),
    size: bigint({ mode: 'number' }).notNull(),
    state: text({ enum: FILE_STATES }).notNull().default('kept'),
    createdAt: instant().notNull().defaultNow(),
  },
  (table) => [
    index('files_unsettled_index').on(table.createdAt).where(sql`run_id is null and process_id is not null`),
    index('files_undecided_index').on(table.createdAt).where(sql`state <> 'kept'`),
    index('files_stored_index').on(table.organizationId, table.name).where(sql`process_id is null`),
    index().on(table.organizationId, table.id),
    index().on(table.processId, table.createdAt),
    index().on(table.runId),
    tenantPolicy(),
  ],
);

/** It was uploaded to the Files page, so every process of its organization may use it. */
export const isStored: SQL = sql`(${files.processId} is null and ${files.state} = 'kept')`;
