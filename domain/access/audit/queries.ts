import { and, eq, gte, lt, type SQL, sql } from 'drizzle-orm';
import { z } from 'zod';
import { auditEvents } from '@/db/schema/audit';
import type { DbContext } from '@/domain/kit/context';
import { moment, words } from '@/domain/kit/filter-fields';
import type { Page, PageRequest } from '@/domain/kit/paging';
import { listRows, NEWEST_FIRST } from '@/domain/kit/row-pages';
import { validated } from '@/domain/kit/validate';
import type { Actor } from '../actor';

export type RecordedEvent = typeof auditEvents.$inferSelect;

const auditFilter = z.object({ action: words, search: words, since: moment, until: moment });

function matching(filter: unknown): SQL | undefined {
  const { action, search, since, until } = validated(auditFilter, filter);
  const text = sql`concat_ws(' ', ${auditEvents.actor}, ${auditEvents.subject}, ${auditEvents.address})`;
  return and(
    action ? sql`starts_with(${auditEvents.action} || '.', ${`${action}.`})` : undefined,
    search ? sql`strpos(lower(${text}), lower(${search})) > 0` : undefined,
    since ? gte(auditEvents.at, since) : undefined,
    until ? lt(auditEvents.at, until) : undefined,
  );
}

export function listAuditEvents(
  context: DbContext,
  actor: Actor,
  filter: unknown,
  request: PageRequest,
): Promise<Page<RecordedEvent>> {
  const isWanted = and(eq(auditEvents.organizationId, actor.organizationId), matching(filter));
  return listRows(context, actor, auditEvents, NEWEST_FIRST, request, isWanted);
}

export async function listAuditActions({ db }: DbContext, { organizationId }: Actor): Promise<string[]> {
  const rows = await db.tenant(organizationId, (tx) =>
    tx.selectDistinct({ action: auditEvents.action }).from(auditEvents).orderBy(auditEvents.action),
  );
  return rows.map(({ action }) => action);
}
