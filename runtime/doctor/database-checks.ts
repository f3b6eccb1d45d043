import type postgres from 'postgres';
import { countApplied, readMigrations } from '@/db/migrate';
import { MIGRATIONS_FOLDER } from '../machine/paths.mjs';
import { counted, type Finding, failed, ok, warning } from './finding';

// Leases last ten seconds, and are set by one clock and judged by another.
const MAX_SKEW_MS = 2_000;

export async function checkPostgres(sql: postgres.ReservedSql): Promise<Finding> {
  const askedAt = Date.now();
  const [server = {}] = await sql<Record<string, string>[]>`
    select current_setting('server_version') as version, current_setting('server_encoding') as encoding,
      current_setting('fsync') as fsync, current_setting('synchronous_commit') as commits,
      current_setting('transaction_read_only') as "readOnly", current_setting('max_connections') as most,
      (select sum(numbackends) from pg_stat_database)::text as used,
      (extract(epoch from clock_timestamp()) * 1000)::text as now`;
  const skewMs = Math.max(askedAt - Number(server.now), Number(server.now) - Date.now());
  const connections = `${server.used} of ${server.most} connections in use`;

  if (server.readOnly === 'on') return failed('The database is read-only; name the primary in DATABASE_URL.');
  if (server.encoding !== 'UTF8')
    return failed(`The database's encoding is ${server.encoding}; create one with UTF8.`);
  if (server.fsync === 'off' || server.commits === 'off')
    return warning('fsync or synchronous_commit is off, so a crash can lose accepted runs; turn both on.');
  if (skewMs > MAX_SKEW_MS)
    return warning(
      `PostgreSQL's clock and this machine's are ${Math.round(skewMs / 1000)} s apart; set both by NTP.`,
    );
  if (Number(server.used) > Number(server.most) * 0.8)
    return warning(`PostgreSQL has ${connections}; raise max_connections.`);
  return ok(`PostgreSQL ${server.version} answers, with ${connections}.`);
}

/** Only when this is well can the rest of the database be read. */
export async function checkMigrations(sql: postgres.ReservedSql): Promise<Finding> {
  const known = readMigrations(MIGRATIONS_FOLDER);
  const applied = await countApplied(sql, known);
  if (applied === known.length) return ok('The database is up to date.');
  if (applied === 0) return warning('The database is empty, and the first start will set it up.');
  return warning(`The next start will apply ${counted(known.length - applied, 'migration')}; back up first.`);
}
