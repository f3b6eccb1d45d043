import { inArray } from 'drizzle-orm';
import { connections } from '@/db/schema/connections';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import type { Page, PageRequest } from '@/domain/kit/paging';
import { listRows, type Order } from '@/domain/kit/row-pages';
import { findRow, hasId, requireFound } from '@/domain/kit/rows';
import { Refusal } from '@/model/errors';
import { plainName } from '@/model/process-file';
import { requireType } from './fields';
import type { Connection } from './sealing';

/** Connections are the whole organization's. */
function refuseRestrictedKey({ allowedProcessIds }: Actor): void {
  if (allowedProcessIds)
    throw new Refusal('FORBIDDEN', 'An API key for some processes only cannot read connections.');
}

export async function findConnection(
  context: DbContext,
  actor: Actor,
  id: string,
): Promise<Connection | undefined> {
  refuseRestrictedKey(actor);
  return findRow(context, actor, connections, hasId(connections.id, id));
}

export async function requireConnection(context: DbContext, actor: Actor, id: string): Promise<Connection> {
  return requireFound('connection', await findConnection(context, actor, id));
}

export const BY_CONNECTION_NAME: Order<'name'> = {
  key: 'name',
  isKey: (text) => plainName().safeParse(text).success,
};

export function listConnections(
  context: DbContext,
  actor: Actor,
  request: PageRequest & { types?: string[] | null | undefined },
): Promise<Page<Connection>> {
  refuseRestrictedKey(actor);
  const types = request.types?.map((name) => requireType(name).type);
  const matching = types && inArray(connections.type, types);
  return listRows(context, actor, connections, BY_CONNECTION_NAME, request, matching);
}

export function summaryOf({ type, settings }: Connection): string {
  return requireType(type).summary(settings);
}
