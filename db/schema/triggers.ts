import { sql } from 'drizzle-orm';
import { index, integer, pgTable, text } from 'drizzle-orm/pg-core';
import { document, instant, partOf, tenantPolicy } from '../columns';
import { organizationId } from './identity';
import { processes } from './processes';

/** The state of each published process's trigger, so that a poll reads only those with something to do. */
export const triggers = pgTable(
  'triggers',
  {
    processId: partOf(() => processes.id).primaryKey(),
    organizationId: organizationId(),
    /** The node's type, such as `trigger.schedule`. */
    type: text().notNull(),
    /** What decides a schedule's times. A new version that leaves this alone keeps its due time. */
    timing: text(),
    /** The earliest time of a schedule that has not fired. */
    dueAt: instant(),
    /** When a worker next looks at it: the due time, or later while one is firing it or has failed to. */
    checkAt: instant(),
    /** Why it last failed to start a run. Null once it has started one since. */
    lastError: document<{ message: string; at: string }>(),
    /** A form's rate limit. */
    windowStartedAt: instant(),
    submissionsInWindow: integer().notNull().default(0),
  },
  (table) => [
    index().on(table.checkAt).where(sql`check_at is not null`),
    index().on(table.organizationId, table.type),
    tenantPolicy(),
  ],
);

/** When a worker last polled for each type of trigger. One poll serves every process. */
export const triggerPolls = pgTable('trigger_polls', {
  type: text().primaryKey(),
  polledAt: instant().notNull(),
});
