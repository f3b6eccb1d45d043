import type { ReactNode } from 'react';
import { CONTROL, errorAbout, Field, Labelling } from '@/app/_ui/field';
import { type ConnectionField, type ConnectionType, formOf } from '@/model/connection-type';
import { isObject, type Json, type JsonObject } from '@/model/json';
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

export function ConnectionFields({ type, stored, error }: Props): ReactNode {
  return formOf(type).map(([key, { label, hint, placeholder, control, secret }]) => {
    const name = `fields.${key}`;
    const value = isObject(stored?.fields) ? stored.fields[key] : undefined;
    const kept = stored?.secrets.find(({ field }) => field === key);
    const labelled = {
      label,
      hint: kept ? 'Leave it empty to keep it.' : hint,
      error: errorAbout(error, name),
    };
    const input = {
      name,
      placeholder: kept ? masked(kept.lastFour) : placeholder,
      defaultValue: [value ?? []].flat().join('\n'),
      spellCheck: false,
      // Browsers ignore "off" on a password, and would fill in the user's own.
      autoComplete: secret ? 'new-password' : 'off',
    };
    if (control === undefined || control === 'number')
      return <Field key={key} {...labelled} {...input} type={secret ? 'password' : (control ?? 'text')} />;
    return (
      <Labelling key={key} {...labelled}>
        {(props) =>
          control === 'checkbox' ? (
            <input
              {...props}
              name={name}
              type="checkbox"
              defaultChecked={value === true}
              className="self-start"
            />
          ) : (
            <textarea {...props} {...input} rows={2} className={`py-1.5 ${CONTROL}`} />
          )
        }
      </Labelling>
    );
  });
}
