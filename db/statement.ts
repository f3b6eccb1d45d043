import {
  Column,
  fillPlaceholders,
  type GetColumnData,
  is,
  type SQL,
  type SQLWrapper,
  sql,
} from 'drizzle-orm';
import { PgDialect, type PgTable } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/postgres-js';
import type { Queries } from './queries';

/** A query whose text is fixed, so that neither Drizzle nor PostgreSQL works it out again. */
export interface Statement<Row = unknown> {
  text: string;
  parameters: unknown[];
  toRow(values: unknown[]): Row;
}

/** Builds the queries for `prepare`, and cannot run them. */
export const draft: Queries = drizzle.mock({ casing: 'snake_case' });

const dialect = new PgDialect({ casing: 'snake_case' });

type Selection = Record<string, Column>;
type Selecting = SQLWrapper & { getSelectedFields?(): Record<string, unknown> | undefined };
type Prepared<Row> = (values?: Record<string, unknown>) => Statement<Row>;

/**
 * For the few queries that every run makes. Values come from `sql.placeholder`. A builder's selection must be flat,
 * and plain SQL names the columns that it returns.
 */
export function prepare<Row>(query: SQLWrapper & PromiseLike<Row[]>): Prepared<Row>;
export function prepare<Returned extends Selection>(
  query: SQLWrapper,
  returned?: Returned,
): Prepared<{ [Key in keyof Returned]: GetColumnData<Returned[Key]> }>;
export function prepare(query: Selecting, returned?: Selection): Prepared<unknown> {
  const { sql: text, params } = dialect.sqlToQuery(query.getSQL());
  const fields = Object.entries(returned ?? query.getSelectedFields?.() ?? {}).map(([name, field]) => ({
    name,
    column: is(field, Column) ? field : undefined,
  }));
  const toRow = (values: unknown[]): unknown =>
    Object.fromEntries(
      fields.map(({ name, column }, index) => {
        const value = values[index];
        return [name, column && value !== null ? column.mapFromDriverValue(value) : value];
      }),
    );
  return (values = {}) => ({ text, parameters: fillPlaceholders(params, values), toRow });
}

/** Lets a statement depend on one that was sent with it: true if this transaction has written the one such row. */
export function isJustWritten(table: PgTable, row: SQL | undefined): SQL {
  return sql`(select xmin from ${table} where ${row}) = pg_current_xact_id()::xid`;
}
