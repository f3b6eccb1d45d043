import { and, desc, eq, gte, lt, type SQL, sql } from 'drizzle-orm';
import { z } from 'zod';
import { auditEvents } from '@/db/schema/audit';
import type { DbContext } from '@/domain/kit/context';
import { moment, words } from '@/domain/kit/filter-fields';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { isUuid, validated } from '@/domain/kit/validate';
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

/** Newest first. */
export function listAuditEvents(
  { db }: DbContext,
  { organizationId }: Actor,
  filter: unknown,
  request: PageRequest,
): Promise<Page<RecordedEvent>> {
  const isWanted = and(eq(auditEvents.organizationId, organizationId), matching(filter));
  return readPage(request, {
    read: (afterId, limit) =>
      db.tenant(organizationId, (tx) =>
        tx
          .select()
          .from(auditEvents)
          .where(and(isWanted, afterId ? lt(auditEvents.id, afterId) : undefined))
          .orderBy(desc(auditEvents.id))
          .limit(limit),
      ),
    keyOf: ({ id }) => id,
    isKey: isUuid,
    count: () => db.tenant(organizationId, (tx) => tx.$count(auditEvents, isWanted)),
  });
}

export async function listAuditActions({ db }: DbContext, { organizationId }: Actor): Promise<string[]> {
  const rows = await db.tenant(organizationId, (tx) =>
    tx.selectDistinct({ action: auditEvents.action }).from(auditEvents).orderBy(auditEvents.action),
  );
  return rows.map(({ action }) => action);
}
