import { pipeline } from 'node:stream/promises';
import type postgres from 'postgres';
import { type DatabaseShape, quoted, type TableShape } from './dump';
import { applyMigrations, type Migration, objectsMadeBy } from './migrate';

/** Drops what these migrations have made, and leaves whatever else the database holds. */
export async function dropOwnObjects(tx: postgres.ReservedSql, migrations: Migration[]): Promise<void> {
  for (const { kind, name } of objectsMadeBy(migrations).toReversed())
    await tx.unsafe(`drop ${kind} if exists public.${quoted(name)} cascade`);
  await tx`drop table if exists drizzle.__drizzle_migrations`;
}

async function ownTables(tx: postgres.ReservedSql, migrations: Migration[]): Promise<string[]> {
  const own = objectsMadeBy(migrations).map(({ name }) => name);
  const tables =
    await tx`select tablename from pg_tables where schemaname = 'public' and tablename in ${tx(own)}`;
  return tables.map(({ tablename }) => tablename);
}

/** Tables refer to each other in circles, and what triggers would write is among the rows already. */
async function withoutRules(
  tx: postgres.ReservedSql,
  tables: string[],
  work: () => Promise<void>,
): Promise<void> {
  const keys = await tx<{ owner: string; name: string; definition: string }[]>`
    select conrelid::regclass::text as owner, conname as name, pg_get_constraintdef(pg_constraint.oid) as definition
    from pg_constraint join pg_class on pg_class.oid = conrelid
    where contype = 'f' and conparentid = 0 and connamespace = 'public'::regnamespace and relname in ${tx(tables)}`;
  for (const { owner, name } of keys) await tx.unsafe(`alter table ${owner} drop constraint ${quoted(name)}`);
  for (const table of tables) await tx.unsafe(`alter table ${quoted(table)} disable trigger user`);
  await work();
  for (const table of tables) await tx.unsafe(`alter table ${quoted(table)} enable trigger user`);
  for (const { owner, name, definition } of keys)
    await tx.unsafe(`alter table ${owner} add constraint ${quoted(name)} ${definition}`);
}

/**
 * Makes the tables as they were at the dump, fills them, and then migrates them as an upgrade would. Call it in
 * a transaction, on a database that has none of them.
 */
export async function loadDatabase(
  tx: postgres.ReservedSql,
  known: Migration[],
  { migrations, tables, sequences }: DatabaseShape,
  rowsOf: (table: TableShape) => AsyncIterable<Uint8Array>,
): Promise<void> {
  await applyMigrations(tx, known.slice(0, migrations));
  await withoutRules(tx, await ownTables(tx, known), async () => {
    for (const table of tables) {
      // A migration may have put rows there, which the dump has too.
      await tx.unsafe(`delete from ${quoted(table.name)}`);
      const copy = `copy ${quoted(table.name)} (${table.columns.map(quoted)}) from stdin`;
      await pipeline(rowsOf(table), await tx.unsafe(copy).writable());
    }
  });
  for (const { name, value } of sequences) await tx`select setval(to_regclass(${quoted(name)}), ${value})`;
  await applyMigrations(tx, known);
  // Until the planner knows the tables' sizes, it would read whole those that it should search.
  await tx.unsafe(`analyze ${(await ownTables(tx, known)).map(quoted)}`);
}
