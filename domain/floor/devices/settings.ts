import { and, eq } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { devices } from '@/db/schema/devices';
import type { AccessContext } from '@/domain/access/accounts/context';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import { untimed } from '@/domain/kit/outage';
import type { Json, JsonObject } from '@/lib/json';
import { differingKeys } from '@/lib/json';
import type { ActionReply, SettingsOutcome } from '@/model/device-services';
import { TIMED_OUT } from '@/model/devices/messages';
import { Refusal } from '@/model/errors';
import type { DeviceContext } from './context';
import { requireDefinition } from './definition-queries';
import { withOwnIdentity } from './own-identity';
import { requireDeviceIn } from './queries';
import { type Device, sealSettings, unsealSettings } from './sealing';
import { changedSettings, withDefaults } from './settings-check';
import type { DeviceAddress } from './transport';

interface Change extends DeviceAddress {
  settings: Json;
  /** Without one it is a run's doing, which the run records. */
  actor?: Actor;
  signal?: AbortSignal;
}

/** Passwords that can no longer be decrypted are as good as unset, so that they can be entered again. */
function readable({ keyring }: AccessContext, device: Device): Promise<JsonObject> {
  return unsealSettings(keyring, device).catch((error: unknown) => {
    if (error instanceof Refusal) return device.settings;
    throw error;
  });
}

/** Gives the device as it was before. */
async function store(
  context: AccessContext,
  tx: Queries,
  { deviceId, settings, actor }: Change,
): Promise<Device> {
  // The definition is locked first, as an edit of it does.
  const { definition } = await requireDeviceIn(tx, deviceId);
  const { settingsSchema } = await requireDefinition(tx, definition, 'share');
  const device = await requireDeviceIn(tx, deviceId, 'no key update');
  const before = withDefaults(settingsSchema, await readable(context, device));
  const after = await withOwnIdentity(device, changedSettings(settingsSchema, before, settings));
  const stored = await sealSettings(context.keyring, device, settingsSchema, after);
  await tx
    .update(devices)
    .set({ ...stored, revision: device.revision + 1 })
    .where(eq(devices.id, deviceId));
  const keys = differingKeys(before, after);
  if (actor && keys.length > 0)
    await recordAudit(tx, actor, {
      action: 'device.settings_changed',
      subject: device.name,
      details: { keys },
    });
  return device;
}

/** Stored settings that the device refuses would keep it from connecting next time. */
async function restore(context: DeviceContext, before: Device, actor: Actor | undefined): Promise<void> {
  const { id, organizationId, name, settings, sealed, passwordKeys, revision } = before;
  await context.db.tenant(organizationId, async (tx) => {
    await tx
      .update(devices)
      .set({ settings, sealed, passwordKeys, revision: revision + 2 })
      .where(and(eq(devices.id, id), eq(devices.revision, revision + 1)));
    if (actor) await recordAudit(tx, actor, { action: 'device.settings_refused', subject: name });
  });
  await context.deviceTransport.devicesChanged(organizationId);
}

function outcomeOf(reply: ActionReply | null): SettingsOutcome {
  if (!reply)
    return { success: true, applied: false, message: 'Saved. The device gets them when it connects.' };
  if (reply.success) return { success: true, applied: true, message: 'Saved, and in force on the device.' };
  const message =
    reply.error === TIMED_OUT.error
      ? 'Saved, but the device did not answer, so they may not be in force.'
      : `The device refused them, so the earlier settings stay. ${reply.error ?? ''}`.trim();
  return { success: false, applied: false, message };
}

/** Changes the settings that are given, and sends all of them to the device. */
export async function changeSettings(context: DeviceContext, change: Change): Promise<SettingsOutcome> {
  const { organizationId, actor, signal } = change;
  const before = await untimed(signal, () =>
    context.db.tenant(organizationId, (tx) => store(context, tx, change)),
  );
  const reply = await context.deviceTransport.pushSettings({ organizationId, deviceId: before.id }, signal);
  const isRefused = reply?.success === false && reply.error !== TIMED_OUT.error && !signal?.aborted;
  if (isRefused) await untimed(signal, () => restore(context, before, actor));
  return outcomeOf(reply);
}

export function pushInBackground({ deviceTransport, log }: DeviceContext, device: DeviceAddress): void {
  deviceTransport
    .pushSettings(device)
    .catch((error: unknown) => log.warn({ err: error, ...device }, 'Could not send settings to a device.'));
}
