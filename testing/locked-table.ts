import { expect } from 'vitest';
import { connect } from '@/db/database';

/** Does `work` with a table locked against writes, which is let go once a write has waited for that many seconds. */
export async function despiteLockedTable(databaseUrl: string, table: string, seconds: number, work) {
  const [locker, watcher] = [connect(databaseUrl, 1), connect(databaseUrl, 1)];
  await locker.unsafe(`begin; lock table ${table} in exclusive mode`);
  const waiting = `select from pg_locks where relation = '${table}'::regclass and mode = 'RowExclusiveLock'
    and database = (select oid from pg_database where datname = current_database())
    and waitstart < now() - interval '${seconds} s'`;
  const unlocking = expect
    .poll(async () => (await watcher.unsafe(waiting)).length, { interval: 250 })
    .toBeGreaterThan(0)
    .finally(() => Promise.all([locker.end(), watcher.end()]));
  const [result] = await Promise.all([work(), unlocking]);
  return result;
}
