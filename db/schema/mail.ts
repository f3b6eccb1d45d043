import { index, integer, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import { instant, partOf, tenantPolicy } from '../columns';
import { organizationId } from './identity';
import { processes } from './processes';

/** Where each published mail trigger stands in its mailbox. */
export const mailWatches = pgTable(
  'mail_watches',
  {
    processId: partOf(() => processes.id).primaryKey(),
    organizationId: organizationId(),
    connectionName: text().notNull(),
    /** When the trigger was last published or its connection changed. */
    changedAt: instant().notNull(),
    /** The mailbox that the next three columns are about. Null until it has been opened. */
    identity: text(),
    /** Mail that was received before this starts no run. */
    since: instant().notNull(),
    cursor: text(),
    /** When the last poll that left no mail behind began. */
    caughtUpAt: instant(),
    polledAt: instant(),
    /** Polls in a row that found nothing, or failed. */
    quietPolls: integer().notNull().default(0),
    pollAt: instant().notNull(),
    /** Kept ahead by the worker that is polling it. */
    leasedUntil: instant(),
  },
  (table) => [index().on(table.pollAt), tenantPolicy()],
);

/** The mails that a trigger has dealt with. Runs cannot stand in for this: they are deleted, and most mail starts none. */
export const seenMails = pgTable(
  'seen_mails',
  {
    processId: partOf(() => mailWatches.processId).notNull(),
    organizationId: organizationId(),
    keyHash: text().notNull(),
    seenAt: instant().notNull().defaultNow(),
  },
  (table) => [
    primaryKey({ columns: [table.processId, table.keyHash] }),
    index().on(table.processId, table.seenAt),
    tenantPolicy(),
  ],
);
