import { gt, inArray } from 'drizzle-orm';
import type { facilities, readerConfigurations, recipes } from '@/db/schema/places';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { isUuid } from '@/domain/kit/validate';
import { isName } from '../devices/names';

type Named = typeof facilities | typeof readerConfigurations | typeof recipes;

export function listByName<Table extends Named>(given: Table) {
  const table: Named = given;
  return ({ db }: DbContext, actor: Actor, request: PageRequest): Promise<Page<Table['$inferSelect']>> =>
    readPage(request, {
      read: (afterName, limit) =>
        db.tenant(actor.organizationId, (tx) =>
          tx
            .select()
            .from(table)
            .where(afterName ? gt(table.name, afterName) : undefined)
            .orderBy(table.name)
            .limit(limit),
        ),
      keyOf: ({ name }) => name,
      isKey: isName,
      count: () => db.tenant(actor.organizationId, (tx) => tx.$count(table)),
    });
}

export function findById<Table extends Named>(given: Table) {
  const table: Named = given;
  return ({ db }: DbContext, actor: Actor, ids: readonly string[]): Promise<Table['$inferSelect'][]> =>
    db.tenant(actor.organizationId, (tx) =>
      tx
        .select()
        .from(table)
        .where(inArray(table.id, ids.filter(isUuid))),
    );
}
