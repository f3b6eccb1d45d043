import type { Readable } from 'node:stream';
import type postgres from 'postgres';
import { countApplied, type Migration, objectsMadeBy } from './migrate';

export interface TableShape {
  name: string;
  columns: string[];
}

/** All that is needed, beside the rows, to make a database again. Its tables come from its migrations. */
export interface DatabaseShape {
  /** How many have been applied. */
  migrations: number;
  tables: TableShape[];
  sequences: { name: string; value: string }[];
}

/** Rows are written as text, which these make the same on every server. A copy may rightly take hours. */
export const COPY_SETTINGS = `
  set datestyle = iso; set intervalstyle = postgres; set extra_float_digits = 3; set row_security = off;
  set statement_timeout = 0; set lock_timeout = 0; set idle_in_transaction_session_timeout = 0`;

export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Not unlogged tables, whose rows a crash may take anyway, nor others' tables in the same database. */
function listTables(sql: postgres.ReservedSql, migrations: Migration[]): Promise<TableShape[]> {
  const own = objectsMadeBy(migrations).map(({ name }) => name);
  return sql<TableShape[]>`
    select relname as name, array_agg(attname::text order by attnum) as columns
    from pg_class join pg_attribute on attrelid = pg_class.oid
    where relnamespace = 'public'::regnamespace and relkind in ('r', 'p') and not relispartition
      and relpersistence = 'p' and relname in ${sql(own)} and attnum > 0 and not attisdropped and attgenerated = ''
    group by relname order by relname`;
}

/**
 * Begins a transaction that sees the database as it is at one moment, however it is used meanwhile. Its locks
 * hold up nothing but a migration.
 */
export async function beginSnapshot(sql: postgres.ReservedSql, known: Migration[]): Promise<DatabaseShape> {
  await sql.unsafe(COPY_SETTINGS);
  const migrations = await countApplied(sql, known);
  if (migrations === 0) return { migrations, tables: [], sequences: [] };
  const tables = await listTables(sql, known);
  const names = tables.map(({ name }) => name);
  await sql`begin isolation level repeatable read read only`;
  await sql.unsafe(`lock table ${names.map(quoted)} in access share mode`);
  if ((await countApplied(sql, known)) !== migrations) {
    await sql`rollback`;
    return beginSnapshot(sql, known);
  }
  const sequences = await sql<DatabaseShape['sequences']>`
    select sequencename as name, last_value::text as value from pg_sequences
    where schemaname = 'public' and last_value is not null order by sequencename`;
  return { migrations, tables: [...tables], sequences: [...sequences] };
}

/** In the text format of `COPY`: a line for each row. */
export function readRows(sql: postgres.ReservedSql, { name, columns }: TableShape): Promise<Readable> {
  return sql.unsafe(`copy (select ${columns.map(quoted)} from ${quoted(name)}) to stdout`).readable();
}
