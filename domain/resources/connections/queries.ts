import { and, eq, gt, inArray } from 'drizzle-orm';
import { connections } from '@/db/schema/connections';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { isUuid } from '@/domain/kit/validate';
import { connectionName } from '@/model/connection-fields';
import { Refusal } from '@/model/errors';
import { requireType } from './fields';
import type { Connection } from './sealing';

/** Connections are the whole organization's. */
function refuseRestrictedKey({ allowedProcessIds }: Actor): void {
  if (allowedProcessIds)
    throw new Refusal('FORBIDDEN', 'An API key for some processes only cannot read connections.');
}

export async function findConnection(
  { db }: DbContext,
  actor: Actor,
  id: string,
): Promise<Connection | null> {
  refuseRestrictedKey(actor);
  if (!isUuid(id)) return null;
  const [found] = await db.tenant(actor.organizationId, (tx) =>
    tx.select().from(connections).where(eq(connections.id, id)),
  );
  return found ?? null;
}

export async function requireConnection(platform: DbContext, actor: Actor, id: string): Promise<Connection> {
  const connection = await findConnection(platform, actor, id);
  if (!connection)
    throw new Refusal('NOT_FOUND', 'There is no connection with this id in your organization.');
  return connection;
}

/** By name. */
export function listConnections(
  { db }: DbContext,
  actor: Actor,
  request: PageRequest & { types?: string[] | null | undefined },
): Promise<Page<Connection>> {
  refuseRestrictedKey(actor);
  const types = request.types?.map((name) => requireType(name).type);
  const matching = types && inArray(connections.type, types);
  return readPage(request, {
    read: (afterName, limit) =>
      db.tenant(actor.organizationId, (tx) =>
        tx
          .select()
          .from(connections)
          .where(and(matching, afterName ? gt(connections.name, afterName) : undefined))
          .orderBy(connections.name)
          .limit(limit),
      ),
    keyOf: ({ name }) => name,
    isKey: (text) => connectionName().safeParse(text).success,
    count: () => db.tenant(actor.organizationId, (tx) => tx.$count(connections, matching)),
  });
}

export function summaryOf({ type, settings }: Connection): string {
  return requireType(type).summary(settings);
}
