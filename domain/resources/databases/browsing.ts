import { inArray } from 'drizzle-orm';
import { connections } from '@/db/schema/connections';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import type { Page, PageRequest } from '@/domain/kit/paging';
import { listRows } from '@/domain/kit/row-pages';
import { validated } from '@/domain/kit/validate';
import { plainName } from '@/model/process-file';
import { findTable, listColumns, listTables, type Table } from '@/nodes/integrations/sql/catalog';
import { type DatabaseAccess, withDatabase } from '@/nodes/integrations/sql/database';
import { SQL_CONNECTIONS } from '@/nodes/integrations/sql/dialects/connections';
import type { Column } from '@/nodes/integrations/sql/dialects/dialect';
import { consult } from '../connections/consulting';
import type { ConnectionContext } from '../connections/context';
import { requireType } from '../connections/fields';
import { BY_CONNECTION_NAME, summaryOf } from '../connections/queries';

export type { Column, Table };

export const TIMEOUT_SECONDS = 30;

/** What the `database` tag shows of a connection. */
export interface DatabaseEntry {
  id: string;
  name: string;
  type: string;
  product: string;
  summary: string;
  isActive: boolean;
}

/** By name. */
export async function listDatabases(
  context: DbContext,
  actor: Actor,
  request: PageRequest,
): Promise<Page<DatabaseEntry>> {
  const types = SQL_CONNECTIONS.map(({ type }) => type);
  const isDatabase = inArray(connections.type, types);
  const page = await listRows(context, actor, connections, BY_CONNECTION_NAME, request, isDatabase);
  const nodes = page.nodes.map((connection) => {
    const { id, name, type, isActive } = connection;
    return { id, name, type, isActive, product: requireType(type).title, summary: summaryOf(connection) };
  });
  return { ...page, nodes };
}

export function consultDatabase<Result>(
  context: ConnectionContext,
  { organizationId }: Pick<Actor, 'organizationId'>,
  connection: string,
  work: (access: DatabaseAccess) => Promise<Result>,
  timeoutSeconds = TIMEOUT_SECONDS,
): Promise<Result> {
  const name = validated(plainName(), connection);
  return consult(context, { organizationId, name, types: SQL_CONNECTIONS, timeoutSeconds }, work);
}

export function tablesOf(context: ConnectionContext, actor: Actor, connection: string): Promise<Table[]> {
  return consultDatabase(context, actor, connection, (access) => withDatabase(access, listTables));
}

export function columnsOf(
  context: ConnectionContext,
  actor: Actor,
  connection: string,
  table: string,
): Promise<Column[]> {
  return consultDatabase(context, actor, connection, (access) =>
    withDatabase(access, async (database) => listColumns(database, await findTable(database, table))),
  );
}
