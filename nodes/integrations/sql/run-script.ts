import type { BoundStatement } from './binding';
import type { Database } from './database';
import type { RowSink } from './dialects/dialect';
import { isAboutData, needsTransaction } from './text/script';

/** Runs what a node's author wrote. Gives the number of rows that it changed. With `beforeCommit`, it is always one transaction. */
export function runScript(
  database: Database,
  script: BoundStatement[],
  sink: RowSink,
  beforeCommit?: (changed: number) => Promise<void>,
): Promise<number> {
  const statements = script.map(({ statement }) => statement);
  if (!statements.every(isAboutData)) database.retire();
  async function runAll(): Promise<number> {
    let changed = 0;
    for (const { statement, sql } of script) {
      const count = await database.run(sql, sink);
      if (statement.words[0] !== 'select') changed += count;
    }
    await beforeCommit?.(changed);
    return changed;
  }
  return beforeCommit || needsTransaction(statements) ? database.transaction('write', runAll) : runAll();
}
