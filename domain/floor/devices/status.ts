import { and, desc, eq, notInArray } from 'drizzle-orm';
import { deviceStatusChanges, devices, sites } from '@/db/schema/devices';
import type { DbContext } from '@/domain/kit/context';
import { isUuid } from '@/domain/kit/validate';
import type { JsonObject } from '@/lib/json';
import { isLargerThan } from '@/lib/json-text';
import { storable } from './names';
import type { DeviceAddress } from './transport';

export interface DeviceStatus extends DeviceAddress {
  online: boolean;
  /** Why it is offline, or what is amiss though it is online. */
  message?: string | null | undefined;
  /** Without this, those that are stored stay. */
  facts?: JsonObject | null | undefined;
  /** The site whose bridge says so, which is believed only of its own devices. */
  siteId?: string | undefined;
}

export type StatusChange = typeof deviceStatusChanges.$inferSelect;

const KEPT_CHANGES = 20;
const MAX_MESSAGE_LENGTH = 1_000;
const MAX_FACTS_BYTES = 64_000;

/** Saying the same again adds nothing to the device's history. An unknown device is ignored. */
export async function recordDeviceStatus({ db }: DbContext, status: DeviceStatus): Promise<void> {
  const { organizationId, deviceId, online, siteId } = status;
  if (!isUuid(deviceId)) return;
  const message = status.message ? storable(status.message, MAX_MESSAGE_LENGTH) : null;
  const facts = status.facts && !isLargerThan(status.facts, MAX_FACTS_BYTES) ? status.facts : undefined;
  const isIt = and(eq(devices.id, deviceId), siteId ? eq(devices.siteId, siteId) : undefined);
  await db.tenant(organizationId, async (tx) => {
    const [before] = await tx
      .select({ online: devices.online, message: devices.statusMessage })
      .from(devices)
      .where(isIt)
      .for('no key update');
    if (!before) return;
    const lastSeenAt = online || before.online ? new Date() : undefined;
    await tx.update(devices).set({ online, statusMessage: message, facts, lastSeenAt }).where(isIt);
    if (before.online === online && before.message === message) return;

    await tx.insert(deviceStatusChanges).values({ organizationId, deviceId, online, message });
    const { id } = deviceStatusChanges;
    const ofDevice = eq(deviceStatusChanges.deviceId, deviceId);
    const kept = tx
      .select({ id })
      .from(deviceStatusChanges)
      .where(ofDevice)
      .orderBy(desc(id))
      .limit(KEPT_CHANGES);
    await tx.delete(deviceStatusChanges).where(and(ofDevice, notInArray(id, kept)));
  });
}

export async function recordSiteStatus(
  { db }: DbContext,
  { organizationId, siteId, online }: { organizationId: string; siteId: string; online: boolean },
): Promise<void> {
  await db.tenant(organizationId, (tx) =>
    tx
      .update(sites)
      .set({ online, lastSeenAt: online ? new Date() : undefined })
      .where(eq(sites.id, siteId)),
  );
}

/** The newest first. */
export function readStatusChanges(
  { db }: DbContext,
  { organizationId, deviceId }: DeviceAddress,
): Promise<StatusChange[]> {
  return db.tenant(organizationId, (tx) =>
    tx
      .select()
      .from(deviceStatusChanges)
      .where(eq(deviceStatusChanges.deviceId, deviceId))
      .orderBy(desc(deviceStatusChanges.id)),
  );
}
