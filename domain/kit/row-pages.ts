import { and, asc, desc, getTableColumns, gt, lt, type SQL } from 'drizzle-orm';
import type { PgColumn, PgTable } from 'drizzle-orm/pg-core';
import type { DbContext, Tenant } from './context';
import { type Page, type PageRequest, readPage } from './paging';
import type { RowOf } from './rows';
import { isName, isUuid } from './validate';

/** By a column in which no two rows of the list are alike. */
export interface Order<Key> {
  key: Key;
  descending?: boolean;
  /** Whether the column could hold what a cursor names. */
  isKey(text: string): boolean;
}

export const BY_NAME: Order<'name'> = { key: 'name', isKey: isName };

/** For ids that are UUIDs of version 7, which begin with their time. */
export const NEWEST_FIRST: Order<'id'> = { key: 'id', descending: true, isKey: isUuid };

/** For ids that count up. */
export const HIGHEST_FIRST: Order<'id'> = { ...NEWEST_FIRST, isKey: (text) => /^\d{1,15}$/.test(text) };

/** A page of an organization's rows of one table. */
export function listRows<Table extends PgTable>(
  { db }: DbContext,
  { organizationId }: Tenant,
  table: Table,
  { key, descending, isKey }: Order<keyof RowOf<Table> & string>,
  request: PageRequest,
  where?: SQL,
): Promise<Page<RowOf<Table>>> {
  const column = getTableColumns<PgTable>(table)[key] as PgColumn;
  const [direction, isBeyond] = descending ? [desc, lt] : [asc, gt];
  return readPage<RowOf<Table>>(request, {
    read: (after, limit) =>
      db.tenant(organizationId, (tx) =>
        tx
          .select()
          .from<PgTable>(table)
          .where(and(where, after ? isBeyond(column, after) : undefined))
          .orderBy(direction(column))
          .limit(limit),
      ),
    keyOf: (row) => String(row[key]),
    isKey,
    count: () => db.tenant(organizationId, (tx) => tx.$count(table, where)),
  });
}

export function listAll<Table extends PgTable>(
  table: Table,
  order: Order<keyof RowOf<Table> & string>,
): (context: DbContext, tenant: Tenant, request: PageRequest) => Promise<Page<RowOf<Table>>> {
  return (context, tenant, request) => listRows(context, tenant, table, order, request);
}
