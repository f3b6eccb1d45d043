import { eq, gt, lte, sql } from 'drizzle-orm';
import { bridgeLeases, bridges } from '@/db/schema/bridges';
import { devices, sites } from '@/db/schema/devices';
import { system } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import { recordDeviceStatus } from '../devices/status';

export const LEASE_MS = 15_000;
export const NO_BRIDGE = 'No bridge is running.';

const LAST_FRESH_MOMENT = sql`now() - ${LEASE_MS} * interval '1 millisecond'`;

export async function countBridges({ db }: DbContext): Promise<number> {
  return system(db, async (queries) => queries.$count(bridges, gt(bridges.seenAt, LAST_FRESH_MOMENT)));
}

/**
 * Renews a bridge's leases, takes its share of the free ones, and gives the organizations that it holds. All of
 * an organization's devices go to one bridge, so a read and the action that answers it meet in one process.
 * A lease moves only when its bridge goes, since a reader that is handed over misses reads.
 */
export function renewLeases({ db }: DbContext, bridgeId: string): Promise<string[]> {
  return system(db, async (queries) => {
    await queries
      .insert(bridges)
      .values({ id: bridgeId, seenAt: sql`now()` })
      .onConflictDoUpdate({ target: bridges.id, set: { seenAt: sql`now()` } });
    await queries.delete(bridges).where(lte(bridges.seenAt, LAST_FRESH_MOMENT));
    await queries.execute(sql`
      insert into ${bridgeLeases} (organization_id, bridge_id)
      select organization_id, ${bridgeId}
      from (
        select organization_id from ${devices} union select organization_id from ${sites}
        except select organization_id from ${bridgeLeases}
      ) as free
      where ${bridgeId} = (select id from ${bridges} order by md5(id || free.organization_id) limit 1)
      on conflict do nothing`);
    const leased = await queries.select().from(bridgeLeases).where(eq(bridgeLeases.bridgeId, bridgeId));
    return leased.map(({ organizationId }) => organizationId);
  });
}

/** Where no bridge is left to say so, devices would look online for ever. */
async function showOffline(context: DbContext, organizationId: string): Promise<void> {
  const online = await context.db.tenant(organizationId, async (tx) => {
    await tx.update(sites).set({ online: false }).where(eq(sites.online, true));
    return tx.select({ deviceId: devices.id }).from(devices).where(eq(devices.online, true));
  });
  for (const { deviceId } of online)
    await recordDeviceStatus(context, { organizationId, deviceId, online: false, message: NO_BRIDGE });
}

/** Frees a bridge's leases as it stops, or without an id those of the bridges that have died. */
export async function retireBridges(context: DbContext, bridgeId?: string): Promise<string[]> {
  const isGone = bridgeId ? eq(bridges.id, bridgeId) : lte(bridges.seenAt, LAST_FRESH_MOMENT);
  // The select still sees the leases that the delete takes with it.
  const freed = await system(context.db, (queries) =>
    queries.execute<{ id: string }>(sql`
      with gone as (delete from ${bridges} where ${isGone} returning id)
      select organization_id as id from ${bridgeLeases} where bridge_id in (select id from gone)`),
  );
  if (freed.length > 0 && (await countBridges(context)) === 0)
    for (const { id } of freed) await showOffline(context, id);
  return freed.map(({ id }) => id);
}
