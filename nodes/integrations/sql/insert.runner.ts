import type { JsonObject } from '@/lib/json';
import { openConnection } from '@/nodes/kit/connections/open';
import { inField } from '@/nodes/kit/in-field';
import { eachItem, eachRecord } from '@/nodes/kit/records';
import { defineSender } from '@/nodes/kit/sender';
import { findTable, listColumns, listUniqueIndexes } from './catalog';
import { withDatabase } from './database';
import { SQL_CONNECTIONS } from './dialects/connections';
import { insertNode } from './insert';
import { planInsert } from './insert-plan';
import { insertRows } from './insert-rows';
import { commitNoter, findCommit, type SqlResult } from './noted-commits';

export const insertRunner = defineSender(insertNode, {
  request({ config, input, evaluate }) {
    const table = inField('table', () => evaluate.text(config.table));
    const given = inField('rows', () => (config.rows === undefined ? input : evaluate.value(config.rows)));
    const rows =
      Object.keys(config.columns).length === 0
        ? eachRecord(given, 'rows', (record) => record)
        : eachItem(
            Array.isArray(given) ? given : [given],
            'columns',
            (item) => evaluate.withInput(item).value(config.columns) as JsonObject,
          );
    return { table, rows };
  },
  async send({ table: path, rows: records }, context) {
    const { config, services, signal, markSent } = context;
    const connection = await openConnection(services, config.connection, SQL_CONNECTIONS);
    if (records.length === 0) return { output: { rowCount: 0 } };

    return withDatabase({ connection, services, signal }, async (database) => {
      const table = await findTable(database, path);
      const columns = await listColumns(database, table);
      const uniqueIndexes =
        config.onConflict === 'fail' ? undefined : await listUniqueIndexes(database, table);
      const plan = planInsert({ dialect: database.dialect, table, columns, uniqueIndexes }, records, config);
      const resultOf = (statements: number): SqlResult => ({
        output: { rowCount: records.length },
        details: { statements },
      });
      const note = config.onConflict === 'fail' ? commitNoter(context, connection, database) : undefined;
      if (!database.alwaysRollsBack) markSent();
      const statements = await insertRows(database, plan, async (count) => {
        await note?.(resultOf(count));
        markSent();
      });
      return resultOf(statements);
    });
  },
  findOutcome: async (context) =>
    findCommit(context, await openConnection(context.services, context.config.connection, SQL_CONNECTIONS)),
});
