import type { ReactNode } from 'react';
import { z } from 'zod';
import { CONTROL, errorAbout, Field, Labelling } from '@/app/_ui/field';
import { isObject, type Json, type JsonObject } from '@/lib/json';
import { type ConnectionField, type ConnectionType, formOf } from '@/model/connection-type';
import type { Connection } from './documents';

function valueFrom(text: string, { control }: ConnectionField): Json {
  if (control === 'checkbox') return text !== '';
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
      return field.secret ? [] : [[name, valueFrom(value === false ? '' : textOf(value), field)]];
    }),
  );
}

function Control({
  type,
  stored,
  error,
  entry: [key, { label, hint, placeholder, control, options = {}, secret }],
}: Props & { entry: [string, ConnectionField] }): ReactNode {
  const name = `fields.${key}`;
  const value = storedValue(stored, key) ?? defaultOf(type, key);
  const kept = stored?.secrets.find(({ field }) => field === key);
  const labelled = {
    label,
    hint: kept ? 'Leave it empty to keep it.' : hint,
    error: errorAbout(error, name),
  };
  const input = {
    name,
    placeholder: kept ? masked(kept.lastFour) : placeholder,
    defaultValue: textOf(value),
    spellCheck: false,
    // Browsers ignore "off" on a password, and would fill in the user's own.
    autoComplete: secret ? 'new-password' : 'off',
  };
  if (control === undefined || control === 'number')
    return <Field {...labelled} {...input} type={secret ? 'password' : (control ?? 'text')} />;
  if (control === 'checkbox')
    return (
      <label className="grid grid-cols-[auto_1fr] items-center gap-x-2">
        <input name={name} type="checkbox" defaultChecked={value === true} />
        {label}
        {hint && <span className="col-start-2 text-small text-muted">{hint}</span>}
      </label>
    );
  return (
    <Labelling {...labelled}>
      {(props) =>
        control === 'select' ? (
          <select {...props} name={name} defaultValue={input.defaultValue} className={`h-8 ${CONTROL}`}>
            {Object.entries(options).map(([option, words]) => (
              <option key={option} value={option}>
                {words}
              </option>
            ))}
          </select>
        ) : (
          <textarea {...props} {...input} rows={2} className={`py-1.5 ${CONTROL}`} />
        )
      }
    </Labelling>
  );
}

export function ConnectionFields(props: Props): ReactNode {
  const { type, stored, error } = props;
  const { plain = [], advanced = [] } = Object.groupBy(formOf(type), ([, field]) =>
    field.advanced ? 'advanced' : 'plain',
  );
  const controls = (entries: typeof plain): ReactNode =>
    entries.map((entry) => <Control key={`${type.type} ${entry[0]}`} {...props} entry={entry} />);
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
