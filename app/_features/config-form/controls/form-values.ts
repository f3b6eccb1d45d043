import { isObject, type Json, type JsonObject, ownField } from '@/lib/json';
import { isNumeric, type Numeric, readNumber } from '@/lib/long-number';
import type { FormMode } from '@/model/form-hints';
import type { Control, FormField } from './form-model';
import { isEditableRule } from './rule-model';

/** Whether the control can show the value as it is. One that cannot is never given it, lest it change it. */
export function fits(control: Control, value: Json | undefined): boolean {
  if (value === undefined) return control.kind !== 'unknown';
  switch (control.kind) {
    case 'text':
    case 'jsonata':
    case 'connection':
      return value === null || typeof value === 'string';
    case 'choice':
      return typeof value === 'string';
    case 'number':
      return value === null || typeof value === 'number';
    case 'boolean':
      return typeof value === 'boolean';
    case 'value':
      if (control.takes === 'text') return typeof value === 'string';
      return control.takes !== 'number' || typeof value === 'string' || isNumeric(value);
    case 'rule':
      return isEditableRule(value);
    case 'list':
      return Array.isArray(value);
    case 'choiceOrList':
      return Array.isArray(value) || control.options.some((option) => option.value === value);
    case 'record':
    case 'group':
      return isObject(value);
    case 'variant':
      return isObject(value) && control.variants.some((variant) => variant.value === value[control.key]);
    case 'unknown':
      return false;
  }
}

/** An object with only what must be there from the start: lists, and the first of each choice. */
export function blankObject(fields: FormField[]): JsonObject {
  const entries = fields.flatMap(({ name, isRequired, control }): [string, Json][] => {
    if (!isRequired) return [];
    if (control.kind === 'list') return [[name, [blankOf(control.item.control)]]];
    return control.kind === 'choice' ? [[name, blankOf(control)]] : [];
  });
  return Object.fromEntries(entries);
}

/** What a new item of a list starts as. */
export function blankOf(control: Control): Json {
  if (control.kind === 'group') return blankObject(control.fields);
  if (control.kind === 'choice') return control.options[0]?.value ?? '';
  if (control.kind === 'boolean') return false;
  if (control.kind === 'list') return [];
  return control.kind === 'number' ? null : '';
}

/** Keeps the order of the keys, and every other key. Undefined takes the key out. */
export function withKey(object: JsonObject, key: string, value: Json | undefined): JsonObject {
  if (value !== undefined) return { ...object, [key]: value };
  const { [key]: _removed, ...others } = object;
  return others;
}

/** What to store for a field. A default is not written, and neither is an optional list with nothing in it. */
export function stored(field: FormField, value: Json | undefined): Json | undefined {
  if (field.isRequired || value === undefined) return value;
  const { kind } = field.control;
  if ((kind === 'list' || kind === 'record') && Object.keys(value ?? {}).length === 0) return undefined;
  return (kind === 'choice' || kind === 'boolean') && value === (field.default ?? false) ? undefined : value;
}

export function isSet(value: Json | undefined): boolean {
  return value !== undefined && value !== null && !(Array.isArray(value) && value.length === 0);
}

/** The mode that the object's values show it to be in. A field that has a default shows nothing. */
export function modeOf(modes: FormMode[], fields: FormField[], object: JsonObject): FormMode | undefined {
  const telling = fields.filter(
    (field) => field.default === undefined && isSet(ownField(object, field.name)),
  );
  return modes.find((mode) => telling.some(({ name }) => mode.fields.includes(name)));
}

/** A field that has a value is always shown, so that nothing takes effect unseen. */
export function isShown(field: FormField, object: JsonObject, hiddenByMode: readonly string[]): boolean {
  if (isSet(ownField(object, field.name))) return true;
  const { shownWhen } = field.hint;
  if (shownWhen && !shownWhen.is.includes(String(object[shownWhen.field]).toLowerCase())) return false;
  return !hiddenByMode.includes(field.name);
}

const LONG_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;
const PLAIN_NUMBER = /^-?(0|[1-9]\d{0,14})(\.\d+)?$/;

/** Typed text that is plainly a number is one. `007` stays text, and so does a 19-digit id unless `keepsDigits`. */
export function numberOrText(text: string, keepsDigits = false): Numeric | string {
  if (PLAIN_NUMBER.test(text)) return readNumber(text);
  return keepsDigits && LONG_NUMBER.test(text) ? readNumber(text) : text;
}

export function moved<Item>(items: Item[], from: number, to: number): Item[] {
  return items.toSpliced(from, 1).toSpliced(to, 0, items[from] as Item);
}
