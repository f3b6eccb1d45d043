import type { devices } from '@/db/schema/devices';
import type { Binding, Keyring } from '@/domain/access/secrets/keyring';
import type { JsonObject } from '@/lib/json';
import { fieldsOf, type SettingsSchema } from '@/model/devices/settings-schema';

export type Device = typeof devices.$inferSelect;
export type StoredSettings = Pick<Device, 'settings' | 'sealed' | 'passwordKeys'>;

type Address = Pick<Device, 'id' | 'organizationId'>;

function bindingOf({ id, organizationId }: Address): Binding {
  return { organizationId, purpose: `device ${id}` };
}

export async function sealSettings(
  keyring: Keyring,
  device: Address,
  schema: SettingsSchema,
  values: JsonObject,
): Promise<StoredSettings> {
  const secretKeys = fieldsOf(schema).flatMap(({ type, key }) => (type === 'password' ? [key] : []));
  const entries = Object.entries(values);
  const passwords = entries.filter(([key, value]) => secretKeys.includes(key) && value !== '');
  const text = JSON.stringify(Object.fromEntries(passwords));
  return {
    settings: Object.fromEntries(entries.filter(([key]) => !secretKeys.includes(key))),
    sealed: passwords.length > 0 ? await keyring.seal(text, bindingOf(device)) : null,
    passwordKeys: passwords.map(([key]) => key),
  };
}

export async function unsealSettings(
  keyring: Keyring,
  device: Address & StoredSettings,
): Promise<JsonObject> {
  const passwords = device.sealed ? JSON.parse(await keyring.open(device.sealed, bindingOf(device))) : {};
  return { ...device.settings, ...passwords };
}
