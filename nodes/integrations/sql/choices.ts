import { type ConnectionChoiceSource, defineConnectionChoices } from '@/model/choices';
import { findTable, listColumns, listTables } from './catalog';
import { withDatabase } from './database';
import { SQL_CONNECTIONS } from './dialects/connections';

// Whoever may edit a process could have a node read the same.
const shared = { permission: 'process:write', connectionTypes: SQL_CONNECTIONS } as const;

export const sqlChoices: ConnectionChoiceSource[] = [
  defineConnectionChoices({
    ...shared,
    name: 'sql.tables',
    async list(context) {
      const tables = await withDatabase(context, listTables);
      return tables.map(({ path, isView }) => ({ value: path, detail: isView ? 'view' : undefined }));
    },
  }),
  defineConnectionChoices({
    ...shared,
    name: 'sql.columns',
    list: (context) =>
      withDatabase(context, async (database) => {
        const columns = await listColumns(database, await findTable(database, context.given.table ?? ''));
        return columns.map(({ name, type }) => ({ value: name, detail: type }));
      }),
  }),
];
