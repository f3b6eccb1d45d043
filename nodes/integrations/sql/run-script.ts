import type { BoundStatement } from './binding';
import type { Database } from './database';
import type { RowSink } from './dialects/dialect';
import { isAboutData, needsTransaction } from './text/script';

/** For a script that writes. */
export interface Committing {
  /** Called before anything is sent that may commit. */
  markSent?(): void;
  beforeCommit?: ((changed: number) => Promise<void>) | undefined;
}

/** Runs what a node's author wrote. Gives the number of rows that it changed. With `beforeCommit`, it is always one transaction. */
export function runScript(
  database: Database,
  script: BoundStatement[],
  sink: RowSink,
  { markSent, beforeCommit }: Committing = {},
): Promise<number> {
  const statements = script.map(({ statement }) => statement);
  if (!statements.every(isAboutData)) database.retire();
  const isTransaction = beforeCommit !== undefined || needsTransaction(statements);
  const isUndoneIfLost = isTransaction && database.alwaysRollsBack;
  async function runAll(): Promise<number> {
    let changed = 0;
    for (const { statement, sql } of script) {
      // Even in a transaction, a statement that is not about rows may commit by itself.
      if (!isUndoneIfLost || !isAboutData(statement)) markSent?.();
      const count = await database.run(sql, sink);
      if (statement.words[0] !== 'select') changed += count;
    }
    await beforeCommit?.(changed);
    markSent?.();
    return changed;
  }
  return isTransaction ? database.transaction('write', runAll) : runAll();
}
