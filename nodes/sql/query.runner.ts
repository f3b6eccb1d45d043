import type { Json } from '@/model/json';
import { defineRunner } from '@/model/node-runner';
import { openConnection } from '../connections/open';
import { notFarTooLarge } from '../output-size';
import { queryBinder } from './binding';
import { SQL_CONNECTIONS } from './connections';
import { withDatabase } from './database';
import { dialectOf } from './dialects/by-type';
import { NO_ROWS, type RowSink } from './dialects/dialect';
import { sqlNode } from './query';
import { keepingRows, type RowSet, recordOf } from './rows';
import { runScript } from './run-script';

/** The rest is read and dropped, since stopping the statement could undo what it wrote. */
function keepingFirstRow(kept: RowSet): RowSink {
  return {
    columns() {
      kept.rows = [];
    },
    row(values) {
      kept.rows[0] ??= values;
    },
  };
}

export const sqlRunner = defineRunner(
  sqlNode,
  async ({ config, evaluate, services, signal }): Promise<{ output: Json }> => {
    const connection = await openConnection(services, config.connection, SQL_CONNECTIONS);
    const script = queryBinder(config, dialectOf(connection))(evaluate);
    const result: RowSet = { columns: [], rows: [] };
    const sink = { rows: keepingRows(result), scalar: keepingFirstRow(result), affected: NO_ROWS }[
      config.returns
    ];
    const affectedRows = await withDatabase({ connection, services, signal }, (database) =>
      runScript(database, script, sink),
    );

    if (config.returns === 'affected') return { output: { affectedRows } };
    if (config.returns === 'scalar') return { output: { value: result.rows[0]?.[0] ?? null } };
    const rows = result.rows.map((values) => recordOf(result.columns, values));
    return { output: { rows: notFarTooLarge(rows), rowCount: rows.length } };
  },
);
