import { z } from 'zod';
import { isObject, type JsonObject } from '@/lib/json';
import { isNumeric, toDouble } from '@/lib/long-number';
import { propertiesOf } from '@/lib/schema-properties';
import { type SettingsSchema, settingsSchemaShape } from '@/model/devices/settings-schema';
import { jsonSchemaOf } from './json-schema';

interface Presentation {
  description?: string;
  placeholder?: string;
  /** In place of the control that goes with the setting's type. A password is stored encrypted, and never shown. */
  control?: 'slider' | 'textarea' | 'password';
  /** The labels of an enum's values, where they differ from the values. */
  options?: Readonly<Record<string, string>>;
}

/** A field of a device's settings: text, a number, a boolean, an enum or a list of an enum's values. */
export function setting<Schema extends z.ZodType>(
  title: string,
  schema: Schema,
  presentation: Presentation = {},
): Schema {
  return schema.meta({ title, ...presentation });
}

/** One tab of a device's settings. Join several with `and`. */
export function tab<Shape extends z.ZodRawShape>(title: string, shape: Shape): z.ZodObject<Shape> {
  return z.object(shape).meta({ title });
}

function controlOf(schema: JsonObject): object {
  const { type, control, minimum: min, maximum: max, multipleOf, minLength, maxLength, pattern } = schema;
  const values = isObject(schema.items) ? schema.items.enum : schema.enum;
  if (Array.isArray(values)) {
    const labels = isObject(schema.options) ? schema.options : {};
    const options = values.map((value) => ({ value, label: labels[String(value)] ?? value }));
    return type === 'array'
      ? { type: 'checkbox-group', options, minSelected: schema.minItems, maxSelected: schema.maxItems }
      : { type: 'select', options };
  }
  if (type === 'boolean') return { type: 'toggle' };
  if (type === 'integer') return { type: control ?? 'number', min, max, step: multipleOf ?? 1 };
  if (type === 'number') return { type: control ?? 'number', min, max, step: multipleOf };
  return {
    type: control ?? 'text',
    minLength,
    maxLength,
    pattern,
    ...(control === 'textarea' && { rows: 4 }),
  };
}

function tabsOf(settings: z.core.$ZodType): object[] {
  if (settings instanceof z.ZodIntersection) return [settings.def.left, settings.def.right].flatMap(tabsOf);
  const tabSchema = jsonSchemaOf(settings);
  const elements = propertiesOf(tabSchema).map(({ name, title, isRequired, schema }) => {
    const { description, placeholder } = schema;
    const field = { key: name, label: title, description, placeholder, default: schema.default };
    const all = { ...field, ...controlOf(schema), ...(isRequired && { required: true }) };
    return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  });
  return [{ label: tabSchema.title, elements }];
}

/** A driver's settings as the platform checks them, and as the API and the pages show them. */
export function settingsSchemaOf(settings: z.ZodType): SettingsSchema {
  return settingsSchemaShape.parse({ tabs: tabsOf(settings) });
}

/** The platform takes empty text for any text, a number of any length, and one within a millionth of its step. */
function tidied(given: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(given)
      .filter(([, value]) => value !== '' && value !== null)
      .map(([key, value]) => [key, isNumeric(value) ? Number(toDouble(value).toFixed(5)) : value]),
  );
}

/** The platform has checked them, but a site's bridge may be of another release. */
export function readSettings<Settings>(schema: z.ZodType<Settings>, given: JsonObject): Settings {
  const result = schema.safeParse(tidied(given));
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => `${path.join('.')} (${message})`);
  throw new Error(`The bridge cannot use these settings: ${faults.join(', ')}.`);
}
