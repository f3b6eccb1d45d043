import { count, eq, inArray } from 'drizzle-orm';
import { devices } from '@/db/schema/devices';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import type { Page, PageRequest } from '@/domain/kit/paging';
import { BY_NAME, listRows } from '@/domain/kit/row-pages';
import { findByIds, requireById } from '@/domain/kit/rows';
import type { Device } from './sealing';

export function requireDevice({ db }: DbContext, actor: Actor, id: string): Promise<Device> {
  return db.tenant(actor.organizationId, (tx) => requireDeviceIn(tx, id));
}

export const findDevices = findByIds(devices);
export const requireDeviceIn = requireById(devices, 'device');

export function listDevices(
  context: DbContext,
  actor: Actor,
  request: PageRequest & { online?: boolean | null | undefined },
): Promise<Page<Device>> {
  const matching = typeof request.online === 'boolean' ? eq(devices.online, request.online) : undefined;
  return listRows(context, actor, devices, BY_NAME, request, matching);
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
