import type { Database, Queries } from '@/db/database';

/**
 * A transaction on the system handle, which accounts need as they span organizations. Row-level security
 * does not apply, so each query in it names its user or its organization.
 */
export function acrossOrganizations<Result>(
  db: Database,
  work: (tx: Queries) => Promise<Result>,
): Promise<Result> {
  return db.system((queries) => queries.transaction(work));
}
