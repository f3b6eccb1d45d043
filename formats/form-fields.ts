import { z } from 'zod';
import { describe, isListOrObject, type Json, type JsonObject, ownField } from '@/lib/json';
import { readNumber } from '@/lib/long-number';
import { Refusal } from '@/model/errors';
import { checking, identifier, type Refuse } from '@/model/fields';
import { FIELD_TYPES, type FormField, type FormFieldType } from '@/model/form-fields';
import { displayName } from '@/model/process-file';
import type { FileHandle } from '@/model/run';

const MAX_FIELDS = 100;
const MAX_OPTIONS = 1_000;

/** A fault is a phrase to follow the field's label. */
type Reading = { value: Json } | { fault: string };

const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const YES = /^(true|yes|on|1)$/i;
const NO = /^(false|no|off|0)$/i;

function readText(text: string, maxLength: number): Reading {
  if (text.length > maxLength) return { fault: `must have at most ${maxLength} characters` };
  return { value: text.replace(/\r\n?/g, '\n') };
}

function isDate(text: string): boolean {
  return z.iso.date().safeParse(text).success;
}

const READERS: Record<Exclude<FormFieldType, 'file'>, (text: string, field: FormField) => Reading> = {
  text: (text) => readText(text, 1_000),
  longText: (text) => readText(text, 100_000),
  number: (text) =>
    DECIMAL.test(text) && Number.isFinite(Number(text))
      ? { value: readNumber(text) }
      : { fault: `must be a number such as 1200.5, not ${describe(text)}` },
  boolean: (text) =>
    YES.test(text) || NO.test(text) ? { value: YES.test(text) } : { fault: 'must be true or false' },
  date: (text) => (isDate(text) ? { value: text } : { fault: 'must be a date such as 2026-03-01' }),
  email: (text) =>
    text.length <= 254 && /^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/.test(text)
      ? { value: text }
      : { fault: 'must be an address such as name@example.com' },
  choice: (text, { options = [] }) =>
    options.includes(text) ? { value: text } : { fault: `has no option ${describe(text)}` },
};

function isBlank(value: Json): boolean {
  return value === null || value === '' || (Array.isArray(value) && value.length === 0);
}

function readField(field: FormField, given: Json, files: FileHandle[]): Reading {
  const { type, required } = field;
  if (type === 'file' && !isBlank(given)) return { fault: 'needs a file, sent as multipart/form-data' };
  if (type === 'file') return required && files.length === 0 ? { fault: 'needs a file' } : { value: files };
  if (files.length > 0) return { fault: 'cannot be a file' };
  // A browser sends a ticked box before or after the "false" that stands in for it when it is not ticked.
  const single =
    type === 'boolean' && Array.isArray(given)
      ? (given.find((each) => !NO.test(String(each))) ?? false)
      : given;
  if (isListOrObject(single)) return { fault: `cannot be ${describe(single)}` };
  const text = String(single ?? '').trim() || (type === 'boolean' ? 'false' : '');
  if (text === '') return required ? { fault: 'is required' } : { value: null };
  const reading = READERS[type](text, field);
  return required && 'value' in reading && reading.value === false ? { fault: 'must be ticked' } : reading;
}

function checkField(field: FormField, refuse: Refuse): void {
  if (field.type === 'choice' && !field.options) refuse('is required for a choice', 'options');
  if (field.type !== 'choice' && field.options) refuse('is only for a choice', 'options');
  if (field.default === undefined) return;
  const reading = readField({ ...field, required: false }, field.default, []);
  if (field.type === 'file') refuse('cannot be set for a file', 'default');
  else if ('fault' in reading) refuse(reading.fault, 'default');
}

function checkNames(fields: FormField[], refuse: Refuse): void {
  const seen = new Set<string>();
  for (const [index, { name }] of fields.entries()) {
    if (seen.has(name)) refuse('is that of an earlier field', index, 'name');
    seen.add(name);
  }
}

/** What a person is asked to fill in. `uploads: false` is for a form that has no way to take files. */
export function formFields({ uploads = true } = {}): z.ZodType<FormField[]> {
  const field = z.strictObject({
    name: identifier().describe("The value's key in the output."),
    label: displayName().optional().describe('What the field is called on the page. Without it, the name.'),
    type: z.enum(FIELD_TYPES.filter((type) => uploads || type !== 'file')).describe('What it takes.'),
    required: z.boolean().optional().describe('It must be filled in, or for a `boolean`, ticked.'),
    options: z.array(displayName()).min(1).max(MAX_OPTIONS).optional().describe('What a `choice` offers.'),
    default: z
      .union([z.string(), z.number(), z.boolean()], 'must be text, a number, true or false')
      .optional()
      .describe('What it holds at first, and its value if it is not sent.'),
    hint: z.string().max(1_000).optional().describe('A line of help below it.'),
  });
  return z
    .array(field.superRefine(checking<FormField>(checkField)))
    .max(MAX_FIELDS)
    .superRefine(checking<FormField[]>(checkNames));
}

/** A value that no field takes would be lost, with its sender none the wiser. */
function strayFaults(
  fields: readonly FormField[],
  submitted: JsonObject,
  files: Iterable<string>,
): [string, string][] {
  const known = new Set(fields.map(({ name }) => name));
  const filled = Object.entries(submitted).flatMap(([name, value]) => (isBlank(value) ? [] : name));
  return [...filled, ...files]
    .filter((name) => !known.has(name))
    .slice(0, MAX_FIELDS)
    .map((name) => [name, `The form has no field ${describe(name)}.`]);
}

/**
 * Each field's value in its type, from a browser's text or a program's JSON. One left empty is nil, and a name
 * that is no field's is refused. `files` has the uploads by field, as a handle must never come from the sender.
 * A refusal names the first faulty field in `details.field`, and has every field's message in `details.fields`.
 */
export function readFormValues(
  fields: readonly FormField[],
  submitted: JsonObject,
  files: ReadonlyMap<string, FileHandle[]> = new Map(),
): JsonObject {
  const values: [string, Json][] = [];
  const faults = strayFaults(fields, submitted, files.keys());
  for (const field of fields) {
    const { name, label = name } = field;
    const sent = ownField(submitted, name);
    const reading = readField(
      field,
      sent === undefined ? (field.default ?? null) : sent,
      files.get(name) ?? [],
    );
    if ('value' in reading) values.push([name, reading.value]);
    else faults.push([name, `${label} ${reading.fault}.`]);
  }
  const [first] = faults;
  if (!first) return Object.fromEntries(values);
  throw new Refusal('BAD_INPUT', first[1], { field: first[0], fields: Object.fromEntries(faults) });
}
