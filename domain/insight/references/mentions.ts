import { or, type SQL, sql } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';

/** Spares reading the files that cannot name any of them. */
export function mentionsAny(file: PgColumn, names: readonly string[]): SQL | undefined {
  return or(...names.map((name) => sql`strpos(${file}, ${JSON.stringify(name).slice(1, -1)}) > 0`));
}
