import { eq, sql } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { devices } from '@/db/schema/devices';
import { formatDeviceAddress, parseDeviceAddress } from '@/device-bridge/core/definition/address';
import { hasSimulator } from '@/device-bridge/drivers/built-in';
import { llrpReader } from '@/device-bridge/drivers/llrp/definition/llrp-reader';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import { insertRow, updateRow } from '@/domain/kit/rows';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { refuseField, requireRoom, validName } from '@/domain/kit/validate';
import type { Json } from '@/lib/json';
import { listed } from '@/lib/listed';
import type { DeviceDefinition } from '@/model/devices/definition';
import { Refusal } from '@/model/errors';
import type { DeviceContext } from './context';
import {
  issueCredentials,
  issueFirstCredentials,
  revokeCredentials,
  type WithCredentials,
} from './credentials';
import { requireDefinition } from './definition-queries';
import { withOwnIdentity } from './own-identity';
import { requireDevice, requireDeviceIn } from './queries';
import { type Device, sealSettings } from './sealing';
import { changedSettings, withDefaults } from './settings-check';
import { requireSiteIn } from './sites';
import { processesNaming } from './usage';

/** In an edit, undefined leaves a field as it is. */
interface Whereabouts {
  address?: string | null | undefined;
  siteId?: string | null | undefined;
  simulated?: boolean | null | undefined;
}

type Placement = Pick<Device, 'address' | 'siteId' | 'simulated'>;

const MAX_DEVICES = 2_000;
// Each takes processor time from the bridge that all organizations share.
const MAX_SIMULATED = 10;

async function placementOf(
  tx: Queries,
  { driver, defaultPort, displayName }: DeviceDefinition,
  { address, siteId, simulated }: Whereabouts,
): Promise<Placement> {
  if (!driver) {
    const given = Object.entries({ address, siteId, simulated }).find(([, value]) => value);
    if (given)
      refuseField(
        given[0],
        `A "${displayName}" connects to the broker by itself, so leave out "${given[0]}".`,
      );
    return { address: null, siteId: null, simulated: false };
  }
  const site = siteId ? await requireSiteIn(tx, siteId, 'key share') : undefined;
  if (simulated) {
    if (!hasSimulator(driver)) refuseField('simulated', `A "${displayName}" cannot be simulated.`);
    if (address) refuseField('address', 'A simulated device has no address.');
    return { address: null, siteId: site?.id ?? null, simulated };
  }
  const endpoint = parseDeviceAddress(address ?? '', defaultPort);
  if (!endpoint)
    refuseField(
      'address',
      `The address must be a host and perhaps a port, such as 192.168.1.50:${defaultPort}.` +
        (address?.includes('://') ? " TLS, or a path, goes in the device's settings." : ''),
    );
  return { address: formatDeviceAddress(endpoint), siteId: site?.id ?? null, simulated: false };
}

/** Adopts a device. One that speaks AMQP itself comes with its credentials, where there is a broker. */
export async function createDevice(
  context: DeviceContext,
  actor: Actor,
  input: Whereabouts & { name: string; definition: string; settings?: Json | undefined },
): Promise<WithCredentials<Device>> {
  const name = validName(input.name);
  const { organizationId } = actor;
  const own = { id: crypto.randomUUID(), organizationId };
  const device = await context.db
    .tenant(organizationId, async (tx) => {
      const definition = await requireDefinition(tx, input.definition, 'share');
      const { settingsSchema } = definition;
      const placement = await placementOf(tx, definition, input);
      requireRoom(await tx.$count(devices), MAX_DEVICES, 'devices');
      if (placement.simulated)
        requireRoom(
          await tx.$count(devices, eq(devices.simulated, true)),
          MAX_SIMULATED,
          'simulated devices',
        );
      const settings = input.settings
        ? changedSettings(settingsSchema, {}, input.settings)
        : withDefaults(settingsSchema, {});
      const whole = await withOwnIdentity({ ...own, definition: definition.name }, settings);
      const stored = await sealSettings(context.keyring, own, settingsSchema, whole);
      const details = { definition: definition.name, ...placement };
      const created = await insertRow(tx, devices, { ...own, name, ...details, ...stored });
      await recordAudit(tx, actor, { action: 'device.created', subject: name, details });
      return created;
    })
    .catch(refuseTakenName('device', name));
  await context.deviceTransport.devicesChanged(organizationId);
  return speaksAmqp(device) ? issueFirstCredentials(context, actor, 'device', device) : device;
}

function speaksAmqp({ address, simulated }: Device): boolean {
  return address === null && !simulated;
}

export async function addSimulatedReader(context: DeviceContext, actor: Actor): Promise<Device> {
  const taken = await context.db.tenant(actor.organizationId, (tx) =>
    tx.select({ name: devices.name }).from(devices),
  );
  const names = new Set(taken.map((device) => device.name));
  let name = 'Simulated reader';
  for (let number = 2; names.has(name); number += 1) name = `Simulated reader ${number}`;
  return createDevice(context, actor, { name, definition: llrpReader.name, simulated: true });
}

async function refuseRenaming(tx: Queries, { name }: Device): Promise<void> {
  const users = (await processesNaming(tx, [name])).map((process) => process.name);
  if (users.length > 0)
    throw new Refusal('CONFLICT', `The device cannot be renamed while it is named by ${listed(users)}.`, {
      field: 'name',
    });
}

export async function updateDevice(
  context: DeviceContext,
  actor: Actor,
  id: string,
  edit: Omit<Whereabouts, 'simulated'> & { name?: string | null | undefined },
): Promise<Device> {
  const { organizationId } = actor;
  const updated = await context.db
    .tenant(organizationId, async (tx) => {
      const before = await requireDeviceIn(tx, id, 'no key update');
      const name = validName(edit.name ?? before.name);
      const { address = before.address, siteId = before.siteId } = edit;
      const definition = await requireDefinition(tx, before.definition);
      const placement = await placementOf(tx, definition, { address, siteId, simulated: before.simulated });
      const hasMoved = placement.address !== before.address || placement.siteId !== before.siteId;
      if (name === before.name && !hasMoved) return before;
      if (name !== before.name) await refuseRenaming(tx, before);
      const after = await updateRow(tx, devices, id, {
        name,
        ...placement,
        revision: sql`${devices.revision} + 1`,
        // What was known of it was known of whatever stood at the old place.
        ...(hasMoved && { online: false, statusMessage: null, facts: null }),
      });
      const details = {
        ...(hasMoved && placement),
        ...(name !== before.name && { formerName: before.name }),
      };
      await recordAudit(tx, actor, { action: 'device.updated', subject: name, details });
      return after;
    })
    .catch(refuseTakenName('device', edit.name?.trim() ?? ''));
  await context.deviceTransport.devicesChanged(organizationId);
  return updated;
}

export async function deleteDevice(context: DeviceContext, actor: Actor, id: string): Promise<Device> {
  const deleted = await context.db.tenant(actor.organizationId, async (tx) => {
    const device = await requireDeviceIn(tx, id, 'no key update');
    await tx.delete(devices).where(eq(devices.id, id));
    await recordAudit(tx, actor, { action: 'device.deleted', subject: device.name });
    return device;
  });
  await context.deviceTransport.devicesChanged(actor.organizationId);
  return deleted;
}

export async function issueDeviceCredentials(
  context: DeviceContext,
  actor: Actor,
  id: string,
): Promise<WithCredentials<Device>> {
  const device = await requireDevice(context, actor, id);
  if (!speaksAmqp(device))
    throw new Refusal('CONFLICT', 'A bridge drives this device, so it needs no credentials.');
  return issueCredentials(context, actor, 'device', device);
}

export async function revokeDeviceCredentials(
  context: DeviceContext,
  actor: Actor,
  id: string,
): Promise<Device> {
  await revokeCredentials(context, actor, 'device', await requireDevice(context, actor, id));
  return requireDevice(context, actor, id);
}
