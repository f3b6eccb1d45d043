import { sql } from 'drizzle-orm';
import { index, pgTable, text, unique, uuid } from 'drizzle-orm/pg-core';
import type { FormField } from '@/model/form-fields';
import type { Decision } from '@/model/run-services';
import { document, instant, partOf, tenantPolicy } from '../columns';
import { runs } from './runs';

export const APPROVAL_STATUSES = ['pending', 'approved', 'rejected', 'timeout', 'withdrawn'] as const;

export const approvals = pgTable(
  'approvals',
  {
    /** A version 7 UUID. */
    id: uuid().primaryKey(),
    organizationId: uuid().notNull(),
    processId: uuid().notNull(),
    runId: partOf(() => runs.id).notNull(),
    node: text().notNull(),
    path: text().notNull(),
    question: document<{ message: string; fields: FormField[]; approvers: string[] }>().notNull(),
    status: text({ enum: APPROVAL_STATUSES }).notNull().default('pending'),
    answer: document<Decision>(),
    createdAt: instant().notNull().defaultNow(),
    expiresAt: instant().notNull(),
  },
  (table) => [
    unique('approvals_step_unique').on(table.runId, table.node, table.path),
    index().on(table.organizationId, table.id),
    index('approvals_pending_index').on(table.organizationId, table.id).where(sql`status = 'pending'`),
    tenantPolicy(),
  ],
);
