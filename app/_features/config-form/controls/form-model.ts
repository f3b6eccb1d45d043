import { z } from 'zod';
import type { Option } from '@/app/_ui/select';
import type { Json } from '@/lib/json';
import { fieldKinds } from '@/model/fields';
import { type ChoicesHint, type FormHint, formHints } from '@/model/form-hints';

export type Control =
  | { kind: 'text' | 'number' | 'boolean' | 'rule' | 'jsonata' }
  | { kind: 'connection'; types: string[] | null }
  | { kind: 'choice'; options: Option[] }
  /** `fixed` is any JSON, in which `{{ }}` is only text. */
  | { kind: 'value'; takes: 'text' | 'number' | 'any' | 'fixed' }
  | { kind: 'list' | 'record'; item: FormField }
  | { kind: 'choiceOrList'; options: Option[]; list: FormField }
  | { kind: 'group'; fields: FormField[] }
  | { kind: 'variant'; key: string; variants: Variant[] }
  /** A schema that has no control, and so is edited as JSON. */
  | { kind: 'unknown' };

export type ControlOf<Kind extends Control['kind']> = Control & { kind: Kind };

export interface Variant extends Option {
  description: string;
  fields: FormField[];
}

export interface FormField<Kind extends Control['kind'] = Control['kind']> {
  name: string;
  label: string;
  description: string;
  isRequired: boolean;
  default: Json | undefined;
  hint: FormHint;
  control: ControlOf<Kind>;
}

const ACRONYMS = /\b(url|json|id|http|sql|html|csv|api)\b/gi;

/** `expectedStatusCodes` gives "Expected status codes". */
export function inWords(name: string): string {
  if (name === name.toUpperCase()) return name;
  const words = name.replace(/(?<=[a-z])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return `${words.charAt(0).toUpperCase()}${words.slice(1)}`.replace(ACRONYMS, (word) => word.toUpperCase());
}

function innerOf(schema: z.ZodType): z.ZodType | undefined {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodNullable)
    return schema.unwrap() as z.ZodType;
  return schema instanceof z.ZodPipe ? (schema.out as z.ZodType) : undefined;
}

function layersOf(schema: z.ZodType): z.ZodType[] {
  const inner = innerOf(schema);
  return inner ? [schema, ...layersOf(inner)] : [schema];
}

function optionOf(value: unknown, hint: FormHint): Option {
  return { value: String(value), label: hint.options?.[String(value)] ?? inWords(String(value)) };
}

function fieldsOf({ shape }: z.ZodObject, { fields = {} }: FormHint): FormField[] {
  const names = new Set([...Object.keys(fields).filter((name) => name in shape), ...Object.keys(shape)]);
  return [...names].map((name) => formOf(shape[name], fields[name], name));
}

function itemOf(schema: z.core.$ZodType, hint: FormHint, choices?: ChoicesHint): FormField {
  const { control, options, inline, modes, fields, suggestions, item = 'item' } = hint;
  const inherited = { control, options, inline, modes, fields, suggestions, choices, description: '' };
  return formOf(schema as z.ZodType, inherited as FormHint, item);
}

function unionControl(schema: z.ZodUnion, hint: FormHint): Control {
  if (schema instanceof z.ZodDiscriminatedUnion) {
    const key = schema.def.discriminator;
    const variants = (schema.options as z.ZodObject[]).map((option) => ({
      ...optionOf(option.shape[key].value, hint),
      description: option.shape[key].description ?? '',
      fields: fieldsOf(option, hint).filter(({ name }) => name !== key),
    }));
    return { kind: 'variant', key, variants };
  }
  const [first, second, ...others] = schema.options;
  if (first instanceof z.ZodEnum && second instanceof z.ZodArray && others.length === 0) {
    const list = formOf(second, { ...hint, label: 'Listed', description: '' });
    return { kind: 'choiceOrList', options: first.options.map((value) => optionOf(value, hint)), list };
  }
  return hint.control === 'scalar' ? { kind: 'value', takes: 'fixed' } : { kind: 'unknown' };
}

function controlOf(schema: z.ZodType, hint: FormHint): Control {
  const { kind, types = null } = fieldKinds.get(schema) ?? {};
  if (kind === 'connection') return { kind, types };
  if (kind === 'rule' || kind === 'jsonata') return { kind };
  if (kind === 'template' && schema instanceof z.ZodString) return { kind: 'value', takes: 'text' };
  if (kind === 'template') return { kind: 'value', takes: schema.safeParse([]).success ? 'any' : 'number' };
  if (schema instanceof z.ZodCustom) return { kind: 'value', takes: 'fixed' };
  if (schema.def.type === 'string') return { kind: 'text' };
  if (schema instanceof z.ZodNumber) return { kind: 'number' };
  if (schema instanceof z.ZodBoolean) return { kind: 'boolean' };
  if (schema instanceof z.ZodEnum)
    return { kind: 'choice', options: schema.options.map((value) => optionOf(value, hint)) };
  if (schema instanceof z.ZodArray) return { kind: 'list', item: itemOf(schema.element, hint, hint.choices) };
  if (schema instanceof z.ZodRecord) return { kind: 'record', item: itemOf(schema.valueType, hint) };
  if (schema instanceof z.ZodObject) return { kind: 'group', fields: fieldsOf(schema, hint) };
  return schema instanceof z.ZodUnion ? unionControl(schema, hint) : { kind: 'unknown' };
}

/** The form for a schema. Hints that are given win over those that are registered. */
export function formOf(schema: z.ZodType, given: FormHint = {}, name = ''): FormField {
  const layers = layersOf(schema);
  const hint: FormHint = Object.assign({}, ...layers.map((layer) => formHints.get(layer)), given);
  const withDefault = layers.find((layer) => layer instanceof z.ZodDefault);
  return {
    name,
    label: hint.label ?? inWords(name),
    description: hint.description ?? layers.find((layer) => layer.description)?.description ?? '',
    isRequired: !withDefault && !layers.some((layer) => layer instanceof z.ZodOptional),
    default: (withDefault?.def.defaultValue as Json | undefined) ?? hint.default,
    hint,
    control: controlOf(layers.at(-1) ?? schema, hint),
  };
}
