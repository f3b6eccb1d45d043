import { and, count, eq, gt, inArray, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { devices } from '@/db/schema/devices';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { isUuid } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import { isName } from './names';
import type { Device } from './sealing';

/** With `lock`, nobody else changes it until the transaction ends. */
export async function requireDeviceIn(tx: Queries, id: string, lock?: 'no key update'): Promise<Device> {
  const query = tx
    .select()
    .from(devices)
    .where(isUuid(id) ? eq(devices.id, id) : sql`false`);
  const [device] = await (lock ? query.for(lock) : query);
  if (!device) throw new Refusal('NOT_FOUND', 'There is no device with this id in your organization.');
  return device;
}

export function requireDevice({ db }: DbContext, actor: Actor, id: string): Promise<Device> {
  return db.tenant(actor.organizationId, (tx) => requireDeviceIn(tx, id));
}

export function findDevices({ db }: DbContext, actor: Actor, ids: readonly string[]): Promise<Device[]> {
  return db.tenant(actor.organizationId, (tx) =>
    tx
      .select()
      .from(devices)
      .where(inArray(devices.id, ids.filter(isUuid))),
  );
}

/** By name. */
export function listDevices(
  { db }: DbContext,
  actor: Actor,
  request: PageRequest & { online?: boolean | null | undefined },
): Promise<Page<Device>> {
  const matching = typeof request.online === 'boolean' ? eq(devices.online, request.online) : undefined;
  return readPage(request, {
    read: (afterName, limit) =>
      db.tenant(actor.organizationId, (tx) =>
        tx
          .select()
          .from(devices)
          .where(and(matching, afterName ? gt(devices.name, afterName) : undefined))
          .orderBy(devices.name)
          .limit(limit),
      ),
    keyOf: ({ name }) => name,
    isKey: isName,
    count: () => db.tenant(actor.organizationId, (tx) => tx.$count(devices, matching)),
  });
}

/** How many devices have each of those definitions, or are at each of those sites. */
export function countDevicesBy(column: 'definition' | 'siteId') {
  return (
    { db }: DbContext,
    actor: Actor,
    keys: readonly string[],
  ): Promise<{ key: string | null; count: number }[]> =>
    db.tenant(actor.organizationId, (tx) =>
      tx
        .select({ key: devices[column], count: count() })
        .from(devices)
        .where(inArray(devices[column], [...keys]))
        .groupBy(devices[column]),
    );
}
