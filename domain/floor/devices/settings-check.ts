import { isDeepStrictEqual } from 'node:util';
import { refuseField } from '@/domain/kit/validate';
import { compilePattern } from '@/expression/values/pattern';
import { describe, isObject, type Json, type JsonObject, ownField } from '@/lib/json';
import { jsonText } from '@/lib/json-text';
import { listed } from '@/lib/listed';
import { isNumeric, toDouble } from '@/lib/long-number';
import { suggest } from '@/lib/nearest';
import {
  defaultOf,
  fieldsOf,
  type SettingField,
  type SettingOf,
  type SettingsSchema,
} from '@/model/devices/settings-schema';
import { Refusal } from '@/model/errors';
import { grouped } from '@/model/limits';

type Fault = string | undefined;

const MAX_TEXT_LENGTH = 20_000;
// Steps such as 0.1 are not exact in binary.
const STEP_TOLERANCE = 1e-6;

function textFault(field: SettingOf<'text' | 'textarea' | 'password'>, value: Json): Fault {
  // A password is never repeated in a message.
  if (typeof value !== 'string')
    return `must be text${field.type === 'password' ? '' : `, not ${describe(value)}`}`;
  if (value === '') return undefined;
  const { minLength = 0 } = field;
  const maxLength = Math.min(field.maxLength ?? MAX_TEXT_LENGTH, MAX_TEXT_LENGTH);
  const length = value.length > 2 * maxLength ? value.length : [...value].length;
  if (length < minLength) return `must have at least ${grouped(minLength)} characters`;
  if (length > maxLength) return `must have at most ${grouped(maxLength)} characters`;
  if (field.type !== 'text') return undefined;
  if (/[\r\n]/.test(value)) return 'must be one line';
  const { pattern } = field;
  return pattern && !compilePattern(pattern).matcher(value).find()
    ? `must match the pattern ${pattern}`
    : undefined;
}

function numberFault(field: SettingOf<'number' | 'slider'>, given: Json): Fault {
  if (!isNumeric(given)) return `must be a number, not ${describe(given)}`;
  const value = toDouble(given);
  const { min, max, step = field.type === 'slider' ? 1 : undefined } = field;
  if (min !== undefined && value < min) return `must be at least ${min}`;
  if (max !== undefined && value > max) return `must be at most ${max}`;
  const steps = step ? (value - (min ?? 0)) / step : 0;
  if (Math.abs(steps - Math.round(steps)) < STEP_TOLERANCE) return undefined;
  return step === 1 && Number.isInteger(min ?? 0)
    ? 'must be a whole number'
    : `must go in steps of ${step} from ${min ?? 0}`;
}

/** A disabled option stays valid where it is chosen already. */
function optionFault({ options }: SettingOf<'select' | 'checkbox-group'>, value: Json, before: Json): Fault {
  const open = options.filter((option) => !option.disabled || [before].flat().includes(option.value));
  if (open.some((option) => option.value === value)) return undefined;
  return `cannot be ${describe(value)}; use one of ${listed(open.map((option) => option.value))}`;
}

function groupFault(field: SettingOf<'checkbox-group'>, value: Json, before: Json): Fault {
  if (!Array.isArray(value)) return `must be a list, not ${describe(value)}`;
  const { minSelected = 0, maxSelected = field.options.length } = field;
  if (new Set(value).size < value.length) return 'must not have the same option twice';
  if (value.length > maxSelected) return `must have at most ${maxSelected} selected`;
  if (value.length < minSelected) return `must have at least ${minSelected} selected`;
  return value.map((item) => optionFault(field, item, before)).find(Boolean);
}

/** What is wrong with a value that is there, as a phrase to follow the field's name. */
export function settingFault(field: SettingField, value: Json, before: Json = value): Fault {
  switch (field.type) {
    case 'text':
    case 'textarea':
    case 'password':
      return textFault(field, value);
    case 'number':
    case 'slider':
      return numberFault(field, value);
    case 'toggle':
      return typeof value === 'boolean' ? undefined : `must be true or false, not ${describe(value)}`;
    case 'select':
      return value === '' && field.allowEmpty ? undefined : optionFault(field, value, before);
    case 'checkbox-group':
      return groupFault(field, value, before);
  }
}

function changeFault(field: SettingField, value: Json, before: Json): Fault {
  const isEmpty = value === null || value === '' || (Array.isArray(value) && value.length === 0);
  if (field.required && isEmpty) return 'is required';
  if (jsonText(value) === jsonText(before)) return undefined;
  if (field.readonly) return 'is read-only';
  return value === null ? undefined : settingFault(field, value, before);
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

/** A null in an overlay takes the reader's own value away, so that the default holds. */
export function overlaid(settings: JsonObject, overlay: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries({ ...settings, ...overlay }).filter(([, value]) => value !== null),
  );
}

/** The settings after some changes, in which null puts a setting back to its default. Refuses the first fault. */
export function changedSettings(schema: SettingsSchema, stored: JsonObject, changes: Json): JsonObject {
  if (!isObject(changes)) throw new Refusal('BAD_INPUT', 'The settings must be an object of values by key.');
  const fields = fieldsOf(schema);
  const keys = new Set(fields.map(({ key }) => key));
  const unknown = Object.keys(changes).find((key) => !keys.has(key));
  if (unknown !== undefined)
    throw new Refusal(
      'BAD_INPUT',
      `There is no setting called ${describe(unknown)}${suggest(unknown, keys)}`,
    );

  const before = withDefaults(schema, stored);
  const after = withDefaults(schema, { ...before, ...changes });
  for (const field of fields) {
    const { key, label } = field;
    const fault = changeFault(field, ownField(after, key) ?? null, ownField(before, key) ?? null);
    if (fault) refuseField(`settings.${key}`, `${label} ${fault}.`);
  }
  return after;
}

function carryFault(was: SettingField | undefined, field: SettingField, value: Json): Fault {
  // Changing a field's type must not be a way to read a password, and only a default can change what is read-only.
  if (was?.type === 'password' && field.type !== 'password') return 'would no longer be a password';
  return field.readonly ? 'would be read-only' : settingFault(field, value);
}

/**
 * A device's settings under an edited schema. A default that no longer fits gives way to the new one, but the edit is
 * refused if a value that someone chose would.
 */
export function carriedOver(
  from: SettingsSchema,
  to: SettingsSchema,
  stored: JsonObject,
  deviceName: string,
): JsonObject {
  const former = new Map(fieldsOf(from).map((field) => [field.key, field]));
  const kept = fieldsOf(to).flatMap((field) => {
    const value = ownField(stored, field.key);
    if (value === undefined) return [];
    const was = former.get(field.key);
    const fault = carryFault(was, field, value);
    if (!fault) return [[field.key, value]];
    const defaults = was?.type === 'password' ? [defaultOf(was)] : [was && defaultOf(was), defaultOf(field)];
    if (value === '' || defaults.some((each) => isDeepStrictEqual(each, value))) return [];
    throw new Refusal(
      'CONFLICT',
      `"${deviceName}" would lose its setting "${field.label}", which ${fault}. Change it on that device first, or give the field a new key.`,
    );
  });
  return withDefaults(to, Object.fromEntries(kept));
}
