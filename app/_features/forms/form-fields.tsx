import type { ReactNode } from 'react';
import { CONTROL, Labelling } from '@/app/_ui/field';
import type { FormField } from '@/model/form-fields';

interface FieldProps {
  field: FormField;
  error: string | undefined;
}

const FILE_CONTROL =
  'max-w-full text-muted file:mr-3 file:h-8 file:cursor-pointer file:rounded-md file:border file:border-line-strong file:bg-surface file:px-3 file:font-medium file:text-ink aria-invalid:file:border-bad';

function labelOf({ name, label = name, required }: FormField): string {
  return required ? `${label} *` : label;
}

function Checkbox({ field, error }: FieldProps): ReactNode {
  const { name, hint, required } = field;
  return (
    <div className="flex flex-col gap-1">
      <label className="flex items-center gap-2 font-medium">
        <input
          type="checkbox"
          name={name}
          value="true"
          defaultChecked={/^(true|yes|on|1)$/i.test(String(field.default))}
          aria-required={required}
          aria-invalid={Boolean(error)}
          className="size-4 shrink-0 accent-accent"
        />
        {labelOf(field)}
      </label>
      {/* Without this, a box that was unticked would be sent as nothing, and take its default. */}
      <input type="hidden" name={name} value="false" />
      <p
        role={error ? 'alert' : undefined}
        className={`text-small empty:hidden ${error ? 'text-bad' : 'text-muted'}`}
      >
        {error ?? hint}
      </p>
    </div>
  );
}

function Control({ field, ...labelled }: { field: FormField }): ReactNode {
  const { name, type, required, options = [] } = field;
  const shared = { ...labelled, name, 'aria-required': required };
  const filled = { ...shared, defaultValue: String(field.default ?? ''), className: `h-8 ${CONTROL}` };
  switch (type) {
    case 'file':
      return <input {...shared} type="file" multiple className={FILE_CONTROL} />;
    case 'longText':
      return <textarea {...filled} rows={4} className={`py-1.5 ${CONTROL}`} />;
    case 'choice':
      return (
        <select {...filled}>
          <option value="">Choose…</option>
          {[...new Set(options)].map((option) => (
            <option key={option} value={option}>
              {option}
            </option>
          ))}
        </select>
      );
    default:
      return <input {...filled} type={type} step={type === 'number' ? 'any' : undefined} />;
  }
}

function OneField({ field, error }: FieldProps): ReactNode {
  if (field.type === 'boolean') return <Checkbox field={field} error={error} />;
  return (
    <Labelling label={labelOf(field)} hint={field.hint} error={error}>
      {(control) => <Control field={field} {...control} />}
    </Labelling>
  );
}

interface Props {
  fields: readonly FormField[];
  /** The server's message about the field of that name, if it has one. */
  errorOf(name: string): string | undefined;
}

/** Uncontrolled inputs under the fields' names. The first text of each is what `readFormValues` takes. */
export function FormFields({ fields, errorOf }: Props): ReactNode {
  return fields.map((field) => (
    <OneField key={`${field.name} ${field.type}`} field={field} error={errorOf(field.name)} />
  ));
}
