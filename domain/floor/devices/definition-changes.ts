import { eq } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { deviceDefinitions, devices } from '@/db/schema/devices';
import { builtInDefinition } from '@/device-bridge/drivers/built-in';
import type { AccessContext } from '@/domain/access/accounts/context';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { refuseField, requireRoom } from '@/domain/kit/validate';
import { differingKeys, type Json } from '@/lib/json';
import { listed } from '@/lib/listed';
import type { DeviceDefinition } from '@/model/devices/definition';
import { Refusal } from '@/model/errors';
import type { DeviceContext } from './context';
import { validDefinition } from './definition-check';
import { requireDefinition } from './definition-queries';
import { sealSettings, unsealSettings } from './sealing';
import { pushInBackground } from './settings';
import { carriedOver } from './settings-check';

const MAX_DEFINITIONS = 100;

async function lockOwn(tx: Queries, name: string): Promise<DeviceDefinition> {
  const definition = await requireDefinition(tx, name, 'update');
  if (definition.driver)
    throw new Refusal('CONFLICT', `"${name}" is built in. Make a copy under another name.`);
  return definition;
}

export async function createDefinition(
  { db }: DbContext,
  actor: Actor,
  given: Json,
): Promise<DeviceDefinition> {
  const definition = validDefinition(given);
  const { name } = definition;
  const { organizationId } = actor;
  if (builtInDefinition(name))
    throw new Refusal('CONFLICT', `A built-in definition is already called "${name}".`, { field: 'name' });
  await db
    .tenant(organizationId, async (tx) => {
      requireRoom(await tx.$count(deviceDefinitions), MAX_DEFINITIONS, 'device definitions');
      await tx
        .insert(deviceDefinitions)
        .values({ id: crypto.randomUUID(), organizationId, name, definition });
      await recordAudit(tx, actor, { action: 'device_definition.created', subject: name });
    })
    .catch(refuseTakenName('definition', name));
  return definition;
}

/** Gives the ids of the devices whose settings it changed. */
async function carryDevicesOver(
  { keyring }: AccessContext,
  tx: Queries,
  from: DeviceDefinition,
  to: DeviceDefinition,
): Promise<string[]> {
  if (JSON.stringify(from.settingsSchema) === JSON.stringify(to.settingsSchema)) return [];
  const inUse = await tx
    .select()
    .from(devices)
    .where(eq(devices.definition, to.name))
    .orderBy(devices.id)
    .for('no key update');
  const changed: string[] = [];
  for (const device of inUse) {
    const before = await unsealSettings(keyring, device);
    const after = carriedOver(from.settingsSchema, to.settingsSchema, before, device.name);
    const stored = await sealSettings(keyring, device, to.settingsSchema, after);
    await tx
      .update(devices)
      .set({ ...stored, revision: device.revision + 1 })
      .where(eq(devices.id, device.id));
    if (differingKeys(before, after).length > 0) changed.push(device.id);
  }
  return changed;
}

/** It holds at once for the devices that have it. */
export async function updateDefinition(
  context: DeviceContext,
  actor: Actor,
  name: string,
  given: Json,
): Promise<DeviceDefinition> {
  const { organizationId } = actor;
  const definition = validDefinition(given);
  const changed = await context.db.tenant(organizationId, async (tx) => {
    const before = await lockOwn(tx, name);
    if (definition.name !== name)
      refuseField('name', `The name must stay "${name}", as devices and processes refer to it.`);
    await tx
      .update(deviceDefinitions)
      .set({ definition, updatedAt: new Date() })
      .where(eq(deviceDefinitions.name, name));
    const deviceIds = await carryDevicesOver(context, tx, before, definition);
    const details = { devicesChanged: deviceIds.length };
    await recordAudit(tx, actor, { action: 'device_definition.updated', subject: name, details });
    return deviceIds;
  });
  for (const deviceId of changed) pushInBackground(context, { organizationId, deviceId });
  return definition;
}

export function deleteDefinition({ db }: DbContext, actor: Actor, name: string): Promise<DeviceDefinition> {
  return db.tenant(actor.organizationId, async (tx) => {
    const definition = await lockOwn(tx, name);
    const inUse = await tx
      .select({ name: devices.name })
      .from(devices)
      .where(eq(devices.definition, name))
      .orderBy(devices.name);
    if (inUse.length > 0)
      throw new Refusal(
        'CONFLICT',
        `"${name}" cannot be deleted while it is used by ${listed(inUse.map((device) => device.name))}.`,
      );
    await tx.delete(deviceDefinitions).where(eq(deviceDefinitions.name, name));
    await recordAudit(tx, actor, { action: 'device_definition.deleted', subject: name });
    return definition;
  });
}
