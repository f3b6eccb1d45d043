import { z } from 'zod';
import type { Json } from '@/lib/json';
import { double } from '../fields';

const label = z.string().trim().min(1).max(200);
const count = z.int().min(0);

const common = {
  key: z
    .string()
    .regex(/^[A-Za-z][\w.-]{0,63}$/, 'must be letters, digits, _, . and -, and start with a letter'),
  label,
  /** Shown below the field. */
  description: z.string().max(1_000).optional(),
  placeholder: z.string().max(200).optional(),
  required: z.boolean().optional(),
  readonly: z.boolean().optional(),
};

const textual = {
  ...common,
  default: z.string().optional(),
  minLength: count.optional(),
  maxLength: count.optional(),
};

const numeric = { ...common, default: double().optional(), step: z.number().positive().optional() };

const options = z
  .array(z.strictObject({ value: z.string().max(200), label, disabled: z.boolean().optional() }))
  .min(1)
  .max(500);

const FIELD_SHAPES = [
  z.strictObject({ type: z.literal('text'), ...textual, pattern: z.string().optional() }),
  z.strictObject({ type: z.literal('textarea'), ...textual, rows: z.int().min(1).max(40).optional() }),
  z.strictObject({ type: z.literal('password'), ...textual }),
  z.strictObject({
    type: z.literal('number'),
    ...numeric,
    min: double().optional(),
    max: double().optional(),
  }),
  z.strictObject({ type: z.literal('slider'), ...numeric, min: double(), max: double() }),
  z.strictObject({ type: z.literal('toggle'), ...common, default: z.boolean().optional() }),
  z.strictObject({
    type: z.literal('select'),
    ...common,
    default: z.string().optional(),
    options,
    allowEmpty: z.boolean().optional(),
  }),
  z.strictObject({
    type: z.literal('checkbox-group'),
    ...common,
    default: z.array(z.string()).optional(),
    options,
    minSelected: count.optional(),
    maxSelected: count.optional(),
  }),
] as const;

const settingField = z.discriminatedUnion('type', FIELD_SHAPES, {
  error: `must be one of ${FIELD_SHAPES.map(({ shape }) => shape.type.value).join(', ')}`,
});

export const settingsSchemaShape = z.strictObject({
  tabs: z.array(z.strictObject({ label, elements: z.array(settingField).max(100) })).max(20),
});

export type SettingField = z.infer<typeof settingField>;
export type SettingOf<Type extends SettingField['type']> = Extract<SettingField, { type: Type }>;
export type SettingsSchema = z.infer<typeof settingsSchemaShape>;

export function fieldsOf({ tabs }: SettingsSchema): SettingField[] {
  return tabs.flatMap(({ elements }) => elements);
}

export function defaultOf(field: SettingField): Json | undefined {
  return field.default ?? (field.type === 'toggle' ? false : undefined);
}
