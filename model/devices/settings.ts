import { type Json, type JsonObject, ownField } from '@/lib/json';
import { fieldsOf, type SettingField, type SettingsSchema } from './settings-schema';

export function defaultOf(field: SettingField): Json | undefined {
  return field.default ?? (field.type === 'toggle' ? false : undefined);
}

/** What a device is adopted with. A field with no default is left out. */
export function defaultSettings(schema: SettingsSchema): JsonObject {
  return withDefaults(schema, {});
}

/** The schema's fields and no others, so that settings stored under an earlier schema fit this one. */
export function withDefaults(schema: SettingsSchema, stored: JsonObject): JsonObject {
  return Object.fromEntries(
    fieldsOf(schema).flatMap((field) => {
      const value = ownField(stored, field.key) ?? defaultOf(field);
      return value === undefined ? [] : [[field.key, value]];
    }),
  );
}

export function passwordKeysOf(schema: SettingsSchema): string[] {
  return fieldsOf(schema).flatMap(({ type, key }) => (type === 'password' ? [key] : []));
}

export function differingKeys(before: JsonObject, after: JsonObject): string[] {
  return Object.keys({ ...before, ...after }).filter(
    (key) => JSON.stringify(ownField(before, key)) !== JSON.stringify(ownField(after, key)),
  );
}
