import { type ReactNode, useId } from 'react';
import { useDraft } from '@/app/_features/config-form/controls/use-draft';
import { Button } from '@/app/_ui/button';
import { Checkbox } from '@/app/_ui/checkbox';
import { CONTROL, Labelling } from '@/app/_ui/field';
import type { Json } from '@/lib/json';
import type { SettingField, SettingOf } from '@/model/devices/settings-schema';

interface Props<Field extends SettingField = SettingField> {
  field: Field;
  /** Undefined for a stored password, which is never sent to a page. */
  value: Json | undefined;
  hasPassword: boolean;
  isLocked: boolean;
  error: string | undefined;
  /** Null goes back to the default, and undefined takes back the change. */
  onChange(value: Json | undefined): void;
}

type Wired<Type extends SettingField['type']> = Props<SettingOf<Type>> & { wiring: object };

const LINE = `h-8 disabled:opacity-60 ${CONTROL}`;

function NumberInput({ field, value, isLocked, onChange, wiring }: Wired<'number' | 'slider'>): ReactNode {
  const { min, max, label } = field;
  const step = field.step ?? (field.type === 'slider' ? 1 : 'any');
  const [text, type] = useDraft<Json | undefined>(
    value,
    (shown) => String(shown ?? ''),
    (typed) => (typed === '' ? null : Number(typed)),
    onChange,
  );
  const shared = { min, max, step, disabled: isLocked };
  return (
    <div className="flex items-center gap-3">
      {field.type === 'slider' && (
        <input
          {...shared}
          type="range"
          aria-label={`Slider for ${label}`}
          value={Number(value ?? field.default ?? min)}
          onChange={({ target }) => onChange(target.valueAsNumber)}
          className="min-w-0 flex-1 accent-accent"
        />
      )}
      <input
        {...wiring}
        {...shared}
        type="number"
        value={text}
        placeholder={field.placeholder ?? field.default?.toString()}
        onChange={({ target }) => type(target.value)}
        className={`${field.type === 'slider' ? 'w-24' : 'w-44'} ${LINE}`}
      />
    </div>
  );
}

function PasswordInput({
  field,
  value,
  hasPassword,
  isLocked,
  onChange,
  wiring,
}: Wired<'password'>): ReactNode {
  const isKept = hasPassword && value === undefined;
  return (
    <div className="flex gap-2">
      <input
        {...wiring}
        type="password"
        autoComplete="new-password"
        disabled={isLocked}
        value={String(value ?? '')}
        placeholder={isKept ? 'Set. Type to replace it.' : field.placeholder}
        onChange={({ target }) => onChange(target.value || undefined)}
        className={`min-w-0 flex-1 ${LINE}`}
      />
      {isKept && !isLocked && !field.required && <Button onClick={() => onChange(null)}>Remove</Button>}
    </div>
  );
}

function SelectInput({ field, value, isLocked, onChange, wiring }: Wired<'select'>): ReactNode {
  return (
    <select
      {...wiring}
      disabled={isLocked}
      value={String(value ?? '')}
      onChange={({ target }) => onChange(target.value)}
      className={LINE}
    >
      {(field.allowEmpty || value === undefined) && (
        <option value="">{field.placeholder ?? (field.allowEmpty ? 'None' : 'Choose…')}</option>
      )}
      {field.options.map((option) => (
        <option key={option.value} value={option.value} disabled={option.disabled}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

function CheckboxGroup({
  field,
  value,
  isLocked,
  error,
  onChange,
}: Props<SettingOf<'checkbox-group'>>): ReactNode {
  const noteId = useId();
  const ticked = Array.isArray(value) ? value : [];
  const toggle = (changed: string): void =>
    onChange(
      field.options
        .map((option) => option.value)
        .filter((each) => ticked.includes(each) !== (each === changed)),
    );
  return (
    <fieldset aria-describedby={noteId} className="min-w-0">
      <legend className="mb-1 font-medium">{labelOf(field)}</legend>
      <div className="flex flex-wrap gap-x-5 gap-y-1">
        {field.options.map((option) => (
          <label key={option.value} className="flex min-w-22 items-center gap-2 has-disabled:text-muted">
            <input
              type="checkbox"
              checked={ticked.includes(option.value)}
              disabled={isLocked || option.disabled}
              onChange={() => toggle(option.value)}
              className="size-4 shrink-0 accent-accent"
            />
            {option.label}
          </label>
        ))}
      </div>
      <p
        id={noteId}
        role={error ? 'alert' : undefined}
        className={`mt-1 text-small empty:hidden ${error ? 'text-bad' : 'text-muted'}`}
      >
        {error ?? field.description}
      </p>
    </fieldset>
  );
}

function labelOf({ label, required }: SettingField): string {
  return required ? `${label} *` : label;
}

function Input({
  field,
  ...props
}: Wired<'text' | 'textarea' | 'password' | 'number' | 'slider' | 'select'>): ReactNode {
  if (field.type === 'number' || field.type === 'slider') return <NumberInput field={field} {...props} />;
  if (field.type === 'password') return <PasswordInput field={field} {...props} />;
  if (field.type === 'select') return <SelectInput field={field} {...props} />;
  const shared = {
    ...props.wiring,
    value: String(props.value ?? ''),
    placeholder: field.placeholder,
    readOnly: props.isLocked,
    onChange: ({ target }: { target: { value: string } }) => props.onChange(target.value),
  };
  return field.type === 'textarea' ? (
    <textarea {...shared} rows={field.rows ?? 3} className={`py-1.5 read-only:bg-sunken ${CONTROL}`} />
  ) : (
    <input {...shared} autoComplete="off" className={`read-only:bg-sunken ${LINE}`} />
  );
}

/** A control for any of the eight types of setting. */
export function SettingControl({ field, ...props }: Props): ReactNode {
  const { value, isLocked, error, onChange } = props;
  if (field.type === 'checkbox-group') return <CheckboxGroup field={field} {...props} />;
  if (field.type === 'toggle')
    return (
      <Checkbox
        label={field.label}
        hint={field.description}
        error={error}
        checked={value === true}
        disabled={isLocked}
        onChange={({ target }) => onChange(target.checked)}
      />
    );
  return (
    <Labelling label={labelOf(field)} hint={field.description ?? ''} error={error}>
      {(wiring) => <Input field={field} wiring={wiring} {...props} />}
    </Labelling>
  );
}
