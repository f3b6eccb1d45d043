import type { JsonObject } from '@/lib/json';
import { bindNamed } from './binding';
import { type DatabaseAccess, withDatabase } from './database';
import { dialectOf } from './dialects/by-type';
import { keepingRows, type RowSet, TooManyRows } from './rows';
import { readingStatement } from './text/read-only';

export interface Reading extends RowSet {
  /** There were more rows than were asked for, or than fit. */
  isCut: boolean;
}

/** Runs one statement that can change nothing, and stops it once there are enough rows. */
export async function readOnly(
  access: DatabaseAccess,
  query: string,
  parameters: JsonObject,
  maxRows: number,
): Promise<Reading> {
  const dialect = dialectOf(access.connection);
  const sql = bindNamed(readingStatement(query, dialect.grammar), dialect, parameters);
  const result: Reading = { columns: [], rows: [], isCut: false };
  try {
    await withDatabase(access, (database) =>
      database.transaction('read', () => database.run(sql, keepingRows(result, maxRows))),
    );
    return result;
  } catch (error) {
    if (error instanceof TooManyRows && result.rows.length > 0) return { ...result, isCut: true };
    throw error;
  }
}
