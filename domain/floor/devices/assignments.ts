import { and, eq, getTableColumns, isNotNull, isNull, or, type SQL, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { devices } from '@/db/schema/devices';
import { heldReaders } from '@/db/schema/places';
import { system } from '@/db/system';
import { parseDeviceAddress } from '@/device-bridge/core/definition/address';
import { builtInDefinition, simulatorOf } from '@/device-bridge/drivers/built-in';
import type { AccessContext } from '@/domain/access/accounts/context';
import type { Tenant } from '@/domain/kit/context';
import { isUuid } from '@/domain/kit/validate';
import type { JsonObject } from '@/lib/json';
import type { BridgeAssignment } from '@/model/devices/messages';
import type { Watches } from '@/model/devices/watches';
import { Refusal } from '@/model/errors';
import type { DeviceContext } from './context';
import { requireDefinition } from './definition-queries';
import { isWatched } from './listening';
import { type Device, unsealSettings } from './sealing';
import { overlaid, withDefaults } from './settings-check';
import { recordDeviceStatus } from './status';
import type { DeviceAddress } from './transport';

/** A device that a bridge must drive. Its settings have their defaults filled in, and passwords in the clear. */
export type Assignment = BridgeAssignment & Tenant;

async function watchesOn(context: DeviceContext, { id, organizationId }: Device): Promise<Watches> {
  const routes = (await context.deviceRoutes.of(context, organizationId)).get(id)?.events.values() ?? [];
  return Object.fromEntries(
    [...routes]
      .flatMap(({ listeners }) => listeners)
      .sort((one, other) => one.version.processId.localeCompare(other.version.processId))
      .flatMap(({ version, watch }) => (watch ? [[version.processId, watch.wish]] : [])),
  );
}

async function assignmentOf(context: DeviceContext, device: Device): Promise<Assignment[]> {
  const { id: deviceId, organizationId, simulated } = device;
  const definition = builtInDefinition(device.definition);
  if (!definition) return [];
  try {
    const settings = withDefaults(definition.settingsSchema, await unsealSettings(context.keyring, device));
    const address = parseDeviceAddress(device.address ?? '') ?? null;
    const watched = isWatched(definition.name) && { watches: await watchesOn(context, device) };
    const driver = simulated ? simulatorOf(definition.driver) : definition.driver;
    return [{ organizationId, deviceId, driver, address, settings, ...watched }];
  } catch (error) {
    // A password that cannot be decrypted stops its own device only.
    if (!(error instanceof Refusal)) throw error;
    await recordDeviceStatus(context, { organizationId, deviceId, online: false, message: error.message });
    return [];
  }
}

/** Each with the settings in force: its own, under those of the job that holds it. */
async function readDevices(queries: Queries, wanted: SQL | undefined): Promise<Device[]> {
  const rows = await queries
    .select({ ...getTableColumns(devices), overlay: heldReaders.overlay })
    .from(devices)
    .leftJoin(heldReaders, eq(heldReaders.deviceId, devices.id))
    .where(wanted);
  return rows.map(({ overlay, ...device }) =>
    overlay ? { ...device, settings: overlaid(device.settings, overlay) } : device,
  );
}

/** What one site's bridge must drive, or what a built-in bridge must for the organizations that it serves. */
export async function assignmentsOf(
  context: DeviceContext,
  served: { organizationId: string; siteId: string } | { organizationIds: string[] },
): Promise<Assignment[]> {
  const { db } = context;
  const isDriven = or(isNotNull(devices.address), eq(devices.simulated, true));
  const rows = await ('siteId' in served
    ? db.tenant(served.organizationId, (tx) =>
        readDevices(tx, and(isDriven, eq(devices.siteId, served.siteId))),
      )
    : system(db, (queries) => {
        const isServed = sql`${devices.organizationId} = any(${sql.param(served.organizationIds)}::uuid[])`;
        return readDevices(queries, and(isDriven, isNull(devices.siteId), isServed));
      }));
  return (await Promise.all(rows.map((device) => assignmentOf(context, device)))).flat();
}

/** What is sent to the device itself, passwords and all. Undefined if there is no such device. */
export async function settingsInTheClear(
  { db, keyring }: AccessContext,
  { organizationId, deviceId }: DeviceAddress,
): Promise<JsonObject | undefined> {
  if (!isUuid(deviceId)) return undefined;
  const found = await db.tenant(organizationId, async (tx) => {
    const [device] = await readDevices(tx, eq(devices.id, deviceId));
    return device && { device, definition: await requireDefinition(tx, device.definition) };
  });
  return found && withDefaults(found.definition.settingsSchema, await unsealSettings(keyring, found.device));
}
