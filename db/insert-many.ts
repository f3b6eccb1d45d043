import { getTableColumns, type SQL, sql } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';
import type { PgColumn, PgTable } from 'drizzle-orm/pg-core';

function asText(column: PgColumn, value: unknown): string | null {
  return value === null || value === undefined ? null : String(column.mapToDriverValue(value));
}

/**
 * An insert with one array parameter a column, where Drizzle's has one parameter a value. Its text does not
 * grow with the rows, and it cannot run into PostgreSQL's limit of 65,535 parameters. Every row must have
 * the keys of the first.
 */
export function insertMany<Table extends PgTable>(table: Table, rows: Table['$inferInsert'][]): SQL {
  const columns = Object.entries(getTableColumns(table) as Record<string, PgColumn>).filter(
    ([key]) => key in (rows[0] ?? {}),
  );
  const names = columns.map(([key]) => `"${toSnakeCase(key)}"`);
  const casts = columns.map(([, column], index) => `${names[index]}::${column.getSQLType()}`);
  const arrays = columns.map(
    ([key, column]) =>
      sql`${sql.param(rows.map((row) => asText(column, row[key as keyof typeof row])))}::text[]`,
  );
  return sql`insert into ${table} (${sql.raw(names.join())})
    select ${sql.raw(casts.join())} from unnest(${sql.join(arrays, sql`,`)}) as given(${sql.raw(names.join())})`;
}
