import { eq, inArray, type SQL, sql } from 'drizzle-orm';
import type { LockStrength, PgColumn, PgTable, PgUpdateSetSource } from 'drizzle-orm/pg-core';
import type { Queries } from '@/db/database';
import { Refusal } from '@/model/errors';
import type { DbContext, Tenant } from './context';
import { isUuid } from './validate';

export type RowOf<Table extends PgTable> = Table['$inferSelect'];

type TableWithId = PgTable & { id: PgColumn };

/** A malformed id matches nothing. */
export function hasId(column: PgColumn, id: string): SQL {
  return isUuid(id) ? eq(column, id) : sql`false`;
}

export function idsOf<Id>(rows: readonly { id: Id }[]): Id[] {
  return rows.map(({ id }) => id);
}

export function requireFound<Row>(noun: string, row: Row | null | undefined): Row {
  if (!row) throw new Refusal('NOT_FOUND', `There is no ${noun} with this id in your organization.`);
  return row;
}

export function findRows<Table extends PgTable>(
  { db }: DbContext,
  { organizationId }: Tenant,
  table: Table,
  where: SQL | undefined,
): Promise<RowOf<Table>[]> {
  return db.tenant(organizationId, (tx) => tx.select().from<PgTable>(table).where(where));
}

export async function findRow<Table extends PgTable>(
  context: DbContext,
  tenant: Tenant,
  table: Table,
  where: SQL | undefined,
): Promise<RowOf<Table> | undefined> {
  return (await findRows(context, tenant, table, where))[0];
}

export function findByIds<Table extends TableWithId>(
  table: Table,
): (context: DbContext, tenant: Tenant, ids: readonly string[]) => Promise<RowOf<Table>[]> {
  return (context, tenant, ids) => findRows(context, tenant, table, inArray(table.id, ids.filter(isUuid)));
}

/** Makes a table's look-up for use within a transaction. A `lock` lasts until that ends. */
export function requireById<Table extends TableWithId>(
  table: Table,
  noun: string,
): (tx: Queries, id: string, lock?: LockStrength) => Promise<RowOf<Table>> {
  return async (tx, id, lock) => {
    const query = tx.select().from<PgTable>(table).where(hasId(table.id, id));
    const [row] = await (lock ? query.for(lock) : query);
    return requireFound(noun, row);
  };
}

export async function insertRow<Table extends PgTable>(
  tx: Queries,
  table: Table,
  values: Table['$inferInsert'],
): Promise<RowOf<Table>> {
  const [row] = await tx.insert<PgTable>(table).values(values).returning();
  return row as RowOf<Table>;
}

/** For a row that the transaction has found and locked. */
export async function updateRow<Table extends TableWithId>(
  tx: Queries,
  table: Table,
  id: string,
  changes: PgUpdateSetSource<Table>,
): Promise<RowOf<Table>> {
  const [row] = await tx.update<PgTable>(table).set(changes).where(eq(table.id, id)).returning();
  return row as RowOf<Table>;
}
