import type { Json } from '@/lib/json';
import type { ConfigOf } from '@/model/node-definition';
import { openConnection } from '@/nodes/kit/connections/open';
import { notFarTooLarge } from '@/nodes/kit/output-size';
import { defineSender } from '@/nodes/kit/sender';
import { type BoundStatement, queryBinder } from './binding';
import { withDatabase } from './database';
import { dialectOf } from './dialects/by-type';
import { SQL_CONNECTIONS } from './dialects/connections';
import { NO_ROWS, type RowSink } from './dialects/dialect';
import { queryFiller, recordedText, recordedValues } from './fill-query';
import { commitNoter, findCommit } from './noted-commits';
import { sqlNode } from './query';
import { keepingRows, type RowSet, recordOf } from './rows';
import { runScript } from './run-script';
import { surelyOnlyReads } from './text/read-only';
import { isAboutData } from './text/script';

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

type SqlConfig = ConfigOf<typeof sqlNode>;

const onlyReadsByConfig = new WeakMap<SqlConfig, boolean>();

/** Other statements may commit by themselves, or refuse to run in a transaction. */
function canNoteCommit(script: BoundStatement[]): boolean {
  return script.every(({ statement }) => isAboutData(statement));
}

function onlyReads(config: SqlConfig): boolean {
  const reads = onlyReadsByConfig.get(config) ?? surelyOnlyReads(config.query);
  onlyReadsByConfig.set(config, reads);
  return reads;
}

function outputOf({ returns }: SqlConfig, result: RowSet, affectedRows: number): Json {
  if (returns === 'affected') return { affectedRows };
  if (returns === 'scalar') return { value: result.rows[0]?.[0] ?? null };
  const rows = result.rows.map((values) => recordOf(result.columns, values));
  return { rows: notFarTooLarge(rows), rowCount: rows.length };
}

export const sqlRunner = defineSender(sqlNode, {
  request: ({ config, evaluate }) => queryFiller(config)(evaluate),
  record: (query) => ({ query: recordedText(query), ...recordedValues(query) }),
  async send(query, context) {
    const { config, services, signal, markSent } = context;
    const connection = await openConnection(services, config.connection, SQL_CONNECTIONS);
    const script = queryBinder(dialectOf(connection))(query);
    const result: RowSet = { columns: [], rows: [] };
    const sink = { rows: keepingRows(result), scalar: keepingFirstRow(result), affected: NO_ROWS }[
      config.returns
    ];
    const affectedRows = await withDatabase({ connection, services, signal }, async (database) => {
      const isNoted = canNoteCommit(script) && !onlyReads(config);
      const note = isNoted ? commitNoter(context, connection, database) : undefined;
      return runScript(database, script, sink, {
        markSent,
        beforeCommit: note && ((changed) => note({ output: outputOf(config, result, changed) })),
      });
    });
    return { output: outputOf(config, result, affectedRows) };
  },
  async findOutcome(context) {
    const { config, evaluate, services } = context;
    const connection = await openConnection(services, config.connection, SQL_CONNECTIONS);
    const script = queryBinder(dialectOf(connection))(queryFiller(config)(evaluate));
    return canNoteCommit(script) ? findCommit(context, connection) : 'unknown';
  },
});
