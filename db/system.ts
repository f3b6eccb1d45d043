import type { Queries } from './queries';
import type { Statement } from './statement';

// Row-level security does not apply here, so each query names its user or its organization, or is meant for all of
// them. Only the files that .dependency-cruiser.cjs lists may import this one.

export const SYSTEM = Symbol('system');

export interface SystemAccess {
  [SYSTEM]: {
    query<Result>(work: (queries: Queries) => Promise<Result>): Promise<Result>;
    atOnce<Row>(statement: Statement<Row>): Promise<Row[]>;
  };
}

/** Sees every organization. For finding out who is calling or what is due, and for the installation's own tables. */
export function system<Result>(
  db: SystemAccess,
  work: (queries: Queries) => Promise<Result>,
): Promise<Result> {
  return db[SYSTEM].query(work);
}

export function systemTransaction<Result>(
  db: SystemAccess,
  work: (tx: Queries) => Promise<Result>,
): Promise<Result> {
  return system(db, (queries) => queries.transaction(work));
}

/** As `system`, in a single round trip. */
export function systemAtOnce<Row>(db: SystemAccess, statement: Statement<Row>): Promise<Row[]> {
  return db[SYSTEM].atOnce(statement);
}
