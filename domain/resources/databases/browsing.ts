import { and, gt, inArray } from 'drizzle-orm';
import { connections } from '@/db/schema/connections';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { validated } from '@/domain/kit/validate';
import { connectionName } from '@/model/connection-fields';
import { findTable, listColumns, listTables, type Table } from '@/nodes/integrations/sql/catalog';
import { type DatabaseAccess, withDatabase } from '@/nodes/integrations/sql/database';
import { SQL_CONNECTIONS } from '@/nodes/integrations/sql/dialects/connections';
import type { Column } from '@/nodes/integrations/sql/dialects/dialect';
import { consult } from '../connections/consulting';
import type { ConnectionContext } from '../connections/context';
import { requireType } from '../connections/fields';
import { summaryOf } from '../connections/queries';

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
export function listDatabases(
  { db }: DbContext,
  { organizationId }: Actor,
  request: PageRequest,
): Promise<Page<DatabaseEntry>> {
  const isDatabase = inArray(
    connections.type,
    SQL_CONNECTIONS.map(({ type }) => type),
  );
  async function read(afterName: string | undefined | null, limit: number): Promise<DatabaseEntry[]> {
    const found = await db.tenant(organizationId, (tx) =>
      tx
        .select()
        .from(connections)
        .where(and(isDatabase, afterName ? gt(connections.name, afterName) : undefined))
        .orderBy(connections.name)
        .limit(limit),
    );
    return found.map((connection) => {
      const { id, name, type, isActive } = connection;
      return { id, name, type, isActive, product: requireType(type).title, summary: summaryOf(connection) };
    });
  }
  return readPage(request, {
    read,
    keyOf: ({ name }) => name,
    isKey: (text) => connectionName().safeParse(text).success,
    count: () => db.tenant(organizationId, (tx) => tx.$count(connections, isDatabase)),
  });
}

export function consultDatabase<Result>(
  platform: ConnectionContext,
  { organizationId }: Pick<Actor, 'organizationId'>,
  connection: string,
  work: (access: DatabaseAccess) => Promise<Result>,
  timeoutSeconds = TIMEOUT_SECONDS,
): Promise<Result> {
  const name = validated(connectionName(), connection);
  return consult(platform, { organizationId, name, types: SQL_CONNECTIONS, timeoutSeconds }, work);
}

export function tablesOf(platform: ConnectionContext, actor: Actor, connection: string): Promise<Table[]> {
  return consultDatabase(platform, actor, connection, (access) => withDatabase(access, listTables));
}

export function columnsOf(
  platform: ConnectionContext,
  actor: Actor,
  connection: string,
  table: string,
): Promise<Column[]> {
  return consultDatabase(platform, actor, connection, (access) =>
    withDatabase(access, async (database) => listColumns(database, await findTable(database, table))),
  );
}
