import { type MigrationMeta, readMigrationFiles } from 'drizzle-orm/migrator';
import type postgres from 'postgres';
import { Refusal } from '@/model/errors';
import { APP_ROLE, connectAlone } from './database';

export type Migration = MigrationMeta;

// Roles belong to the server and not to a database, so this cannot be a migration: a restored database
// would lack it. Granting by row-level security means that a table without a policy is out of reach.
const GRANT_TENANT_TABLES = `
  do $$
  declare
    tenant_table regclass;
  begin
    if not exists (select from pg_roles where rolname = '${APP_ROLE}') then
      create role ${APP_ROLE} nologin nobypassrls;
    end if;
    if not pg_has_role('${APP_ROLE}', case when current_setting('server_version_num')::int < 160000 then 'member' else 'set' end) then
      grant ${APP_ROLE} to current_user;
    end if;
    for tenant_table in
      select oid from pg_class
      where relrowsecurity and relnamespace = 'public'::regnamespace and not has_table_privilege('${APP_ROLE}', oid, 'select')
    loop
      execute format('grant select, insert, update, delete on %s to ${APP_ROLE}', tenant_table);
    end loop;
  end $$`;

// As Drizzle's own migrator keeps it. That one commits by itself, so it cannot be part of a restore.
const CREATE_LEDGER = `
  create schema if not exists drizzle;
  create table drizzle.__drizzle_migrations (id serial primary key, hash text not null, created_at bigint)`;

const MAKES_OBJECT =
  /(?:create (?:or replace |unlogged )?(table|function|view|sequence|type) (?:if not exists )?|rename to )(?:"?public"?\.)?"?(\w+)/gi;

export function readMigrations(migrationsFolder: string): Migration[] {
  return readMigrationFiles({ migrationsFolder });
}

/** Tells our tables from others' in the same database. Some may have been dropped again. */
export function objectsMadeBy(migrations: Migration[]): { kind: string; name: string }[] {
  return migrations
    .flatMap(({ sql }) => [...sql.join('\n').matchAll(MAKES_OBJECT)])
    .map(([, kind = 'table', name = '']) => ({ kind, name }));
}

async function readLedger(sql: postgres.ReservedSql): Promise<number[] | undefined> {
  const ledger =
    await sql`select from pg_tables where schemaname = 'drizzle' and tablename = '__drizzle_migrations'`;
  if (ledger.count === 0) return undefined;
  return (await sql`select created_at from drizzle.__drizzle_migrations order by id`).map((row) =>
    Number(row.created_at),
  );
}

/** Refuses a database that has had a migration which is not among these. */
export async function countApplied(sql: postgres.ReservedSql, known: Migration[]): Promise<number> {
  const applied = (await readLedger(sql)) ?? [];
  if (applied.length > known.length)
    throw new Refusal(
      'CONFLICT',
      'A newer version of Millrace has used this database; upgrade to that version.',
    );
  if (applied.some((madeAt, index) => madeAt !== known[index]?.folderMillis))
    throw new Refusal(
      'CONFLICT',
      'A build with other migrations has used this database; go back to that build.',
    );
  return applied.length;
}

/** Begins a transaction in which nobody else migrates. */
export async function lockMigrations(sql: postgres.ReservedSql): Promise<void> {
  await sql`begin isolation level read committed`;
  await sql`set local statement_timeout = 0`;
  await sql`select pg_advisory_xact_lock(hashtext('millrace.migrations'))`;
}

/** Applies those that the database lacks. Call it after `lockMigrations`. */
export async function applyMigrations(tx: postgres.ReservedSql, migrations: Migration[]): Promise<void> {
  if (!(await readLedger(tx))) await tx.unsafe(CREATE_LEDGER);
  for (const { sql, hash, folderMillis } of migrations.slice(await countApplied(tx, migrations))) {
    for (const statement of sql) await tx.unsafe(statement);
    await tx`insert into drizzle.__drizzle_migrations (hash, created_at) values (${hash}, ${folderMillis})`;
  }
  await tx.unsafe(GRANT_TENANT_TABLES);
}

/** All or none. Safe to call from several processes at once: they take turns. */
export async function migrateDatabase(url: string, migrationsFolder: string): Promise<void> {
  await using connection = await connectAlone(url, 'millrace migrations');
  await lockMigrations(connection.sql);
  await applyMigrations(connection.sql, readMigrations(migrationsFolder));
  await connection.sql`commit`;
}
