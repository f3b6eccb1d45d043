import { type Database, openDatabase } from '@/db/database';
import { readDatabaseUrl } from '../settings/settings';
import { databaseOfRunning } from '../supervisor/data-folder';
import { prepareDatabase } from './prepare-database';

/** `DATABASE_URL`, or else the database of the `start` that is running on this data folder. */
export function databaseUrlFor(data: string): string {
  return process.env.DATABASE_URL ? readDatabaseUrl(process.env) : databaseOfRunning(data);
}

export async function withDatabase<Result>(
  url: string,
  work: (db: Database) => Promise<Result>,
): Promise<Result> {
  await prepareDatabase(url);
  const db = openDatabase(url);
  return work(db).finally(() => db.close());
}
