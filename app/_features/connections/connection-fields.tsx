import type { ReactNode } from 'react';
import { z } from 'zod';
import { errorAbout } from '@/app/_ui/field';
import { type FieldSpec, SpecField } from '@/app/_ui/spec-field';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import { type ConnectionField, type ConnectionType, formOf } from '@/model/connection-type';
import type { Connection } from './documents';

function valueFrom(text: string, { control }: ConnectionField): Json {
  if (control === 'checkbox') return text === 'true';
  if (control === 'lines') return text.split(/[\s,]+/).filter(Boolean);
  if (text === '') return null;
  return control === 'number' ? Number(text) : text;
}

/** A secret that is left empty is left out, which keeps the stored one. */
export function readFields(type: ConnectionType, form: FormData): JsonObject {
  return Object.fromEntries(
    formOf(type).flatMap(([name, field]) => {
      const value = valueFrom(String(form.get(`fields.${name}`) ?? ''), field);
      return field.secret && value === null ? [] : [[name, value]];
    }),
  );
}

export function masked(lastFour: string | null): string {
  return `••••${lastFour ?? ''}`;
}

interface Props {
  type: ConnectionType;
  stored: Connection | undefined;
  error: Error | null;
}

function defaultOf({ schema }: ConnectionType, key: string): unknown {
  return schema instanceof z.ZodObject ? z.safeParse(schema.shape[key], undefined).data : undefined;
}

function storedValue(stored: Connection | undefined, key: string): Json | undefined {
  return isObject(stored?.fields) ? stored.fields[key] : undefined;
}

function textOf(value: unknown): string {
  return [value ?? []].flat().join('\n');
}

/** What `readFields` gives for a form that was not touched. */
export function untouchedFields(type: ConnectionType, stored: Connection): JsonObject {
  return Object.fromEntries(
    formOf(type).flatMap(([name, field]) => {
      const value = storedValue(stored, name) ?? defaultOf(type, name);
      return field.secret ? [] : [[name, valueFrom(textOf(value), field)]];
    }),
  );
}

const KINDS = {
  lines: 'textarea',
  multiline: 'textarea',
  number: 'number',
  checkbox: 'checkbox',
  select: 'select',
} as const;

function specOf(
  type: ConnectionType,
  stored: Connection | undefined,
  key: string,
  field: ConnectionField,
): FieldSpec {
  const { label, hint, placeholder, control, options = {}, secret } = field;
  const kept = stored?.secrets.find((each) => each.field === key);
  return {
    name: `fields.${key}`,
    label,
    kind: control ? KINDS[control] : secret ? 'password' : 'text',
    hint: kept ? 'Leave it empty to keep it.' : hint,
    placeholder: kept ? masked(kept.lastFour) : placeholder,
    initial: textOf(storedValue(stored, key) ?? defaultOf(type, key)),
    options: Object.entries(options).map(([value, words]) => ({ value, label: words })),
    rows: 2,
    spellCheck: false,
    autoComplete: 'off',
  };
}

export function ConnectionFields({ type, stored, error }: Props): ReactNode {
  const { plain = [], advanced = [] } = Object.groupBy(formOf(type), ([, field]) =>
    field.advanced ? 'advanced' : 'plain',
  );
  const controls = (entries: typeof plain): ReactNode =>
    entries.map(([key, field]) => (
      <SpecField
        key={`${type.type} ${key}`}
        spec={specOf(type, stored, key, field)}
        error={errorAbout(error, `fields.${key}`)}
      />
    ));
  const matters = ([key]: (typeof plain)[number]): boolean =>
    Boolean(errorAbout(error, `fields.${key}`)) ||
    ![undefined, defaultOf(type, key)].includes(storedValue(stored, key));
  return (
    <>
      {controls(plain)}
      {advanced.length > 0 && (
        <details open={advanced.some(matters)}>
          <summary className="cursor-pointer text-muted">Advanced</summary>
          <div className="mt-3 flex flex-col gap-3">{controls(advanced)}</div>
        </details>
      )}
    </>
  );
}
