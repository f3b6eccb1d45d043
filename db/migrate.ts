import { readMigrationFiles } from 'drizzle-orm/migrator';
import { drizzle } from 'drizzle-orm/postgres-js';
import { migrate } from 'drizzle-orm/postgres-js/migrator';
import type postgres from 'postgres';
import { Refusal } from '@/model/errors';
import { APP_ROLE, connect } from './database';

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

async function refuseNewerDatabase(client: postgres.Sql, migrationsFolder: string): Promise<void> {
  const [table] = await client`select to_regclass('drizzle.__drizzle_migrations') as name`;
  if (!table?.name) return;
  const [applied] = await client`select count(*)::int as count from drizzle.__drizzle_migrations`;
  if (applied?.count > readMigrationFiles({ migrationsFolder }).length) {
    throw new Refusal(
      'CONFLICT',
      'A newer version of Millrace has used this database; upgrade to that version.',
    );
  }
}

/** Safe to call from several processes at once: they take turns under a lock. */
export async function migrateDatabase(url: string, migrationsFolder: string): Promise<void> {
  const client = connect(url, 1);
  try {
    await client`select pg_advisory_lock(hashtext('millrace.migrations'))`;
    await refuseNewerDatabase(client, migrationsFolder);
    await migrate(drizzle(client), { migrationsFolder });
    await client.unsafe(GRANT_TENANT_TABLES);
  } finally {
    await client.end({ timeout: 5 });
  }
}
