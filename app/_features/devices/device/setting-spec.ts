import type { Entry, FieldSpec } from '@/app/_ui/spec-field';
import type { Json } from '@/lib/json';
import type { SettingField } from '@/model/devices/settings-schema';

/** `stored` is undefined if the setting has neither a value nor a default. */
export function specOf(field: SettingField, stored: Json | undefined, isLocked: boolean): FieldSpec {
  const { key: name, label, description: hint, required: isRequired, placeholder } = field;
  const spec = { name, label, hint, isRequired, placeholder, autoComplete: 'off', disabled: isLocked };
  switch (field.type) {
    case 'text':
    case 'textarea': {
      // Text that is only read-only can still be copied.
      const rows = field.type === 'textarea' ? (field.rows ?? 3) : undefined;
      return { ...spec, kind: field.type, rows, disabled: false, readOnly: isLocked };
    }
    case 'password':
      return { ...spec, kind: 'password' };
    case 'number':
    case 'slider': {
      const { type: kind, min, max, step } = field;
      const initial = field.default?.toString();
      return { ...spec, kind, min, max, step, initial, placeholder: placeholder ?? initial };
    }
    case 'toggle':
      return { ...spec, kind: 'checkbox', isRequired: false };
    case 'checkbox-group':
      return { ...spec, kind: 'checkboxes', options: field.options };
    case 'select': {
      const none = { value: '', label: placeholder ?? (field.allowEmpty ? 'None' : 'Choose…') };
      const offersNone = field.allowEmpty || stored === undefined;
      return { ...spec, kind: 'select', options: offersNone ? [none, ...field.options] : field.options };
    }
  }
}

export function entryOf({ type }: SettingField, value: Json | undefined): Entry {
  if (type === 'checkbox-group') return Array.isArray(value) ? value.map(String) : [];
  return String(value ?? '');
}

/** Null goes back to the default, or removes a password. */
export function readSetting({ type }: SettingField, entry: Entry | null): Json {
  if (entry === null) return null;
  if (type === 'toggle') return entry === 'true';
  if (type !== 'number' && type !== 'slider') return entry;
  return entry === '' ? null : Number(entry);
}
