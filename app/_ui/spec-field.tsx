import type { ChangeEvent, ComponentProps, ReactNode } from 'react';
import { Checkbox } from './checkbox';
import { CONTROL, Field, type Labelled, Labelling, TextArea, useNote } from './field';
import { type Option, Select } from './select';

/** What a control holds: text, `"true"` or `"false"` for a checkbox, and a list for several checkboxes. */
export type Entry = string | string[];

type Attribute =
  | 'placeholder'
  | 'min'
  | 'max'
  | 'step'
  | 'required'
  | 'disabled'
  | 'readOnly'
  | 'autoComplete'
  | 'spellCheck';

/**
 * A field of a form that is described by data: a type of connection, a device's settings and actions, a hosted form
 * or an approval. Each of those turns its own description into this, and reads its values from the entries.
 */
export interface FieldSpec extends Pick<ComponentProps<'input'>, Attribute> {
  name: string;
  label: string;
  kind:
    | ('text' | 'password' | 'email' | 'date' | 'number' | 'slider' | 'file')
    | ('textarea' | 'code' | 'select' | 'checkbox' | 'checkboxes');
  hint?: string | undefined;
  /** It is marked so, and the server checks it. With `required`, the browser does too. */
  isRequired?: boolean | undefined;
  initial?: Entry;
  options?: readonly Option[];
  rows?: number | undefined;
}

interface Props {
  spec: FieldSpec;
  error?: string | undefined;
  /** With these the caller holds the entry, as a slider and several checkboxes need. Otherwise it is in the form's data. */
  entry?: Entry;
  onChange?(entry: Entry): void;
  /** Beside a control of one line. */
  children?: ReactNode;
}

function Checkboxes({ spec, entry = [], onChange, ...labelled }: Props & Labelled): ReactNode {
  const [control, note] = useNote(labelled, 'mt-1');
  const { options = [], disabled } = spec;
  const toggled = (changed: string): string[] =>
    options.map(({ value }) => value).filter((value) => entry.includes(value) !== (value === changed));
  return (
    <fieldset aria-describedby={control['aria-describedby']} className="min-w-0">
      <legend className="mb-1 font-medium">{labelled.label}</legend>
      <div className="flex flex-wrap gap-x-5 gap-y-1 *:min-w-22 [&_label]:font-normal">
        {options.map((option) => (
          <Checkbox
            key={option.value}
            label={option.label}
            checked={entry.includes(option.value)}
            disabled={disabled || option.disabled}
            onChange={() => onChange?.(toggled(option.value))}
          />
        ))}
      </div>
      {note}
    </fieldset>
  );
}

export function SpecField({ spec, error, entry, onChange, children }: Props): ReactNode {
  const { kind, label, hint, isRequired, initial, options = [], rows, ...attributes } = spec;
  const labelled = { label: isRequired ? `${label} *` : label, name: spec.name, hint, error };
  const plain = { ...attributes, 'aria-required': isRequired };
  const filled = {
    ...plain,
    ...(onChange ? { value: entry } : { defaultValue: initial }),
    onChange: ({ target }: ChangeEvent<{ value: string }>) => onChange?.(target.value),
  };
  switch (kind) {
    case 'checkboxes':
      return <Checkboxes {...labelled} {...{ spec, entry, onChange }} />;
    case 'checkbox':
      return (
        <>
          <Checkbox
            {...labelled}
            {...plain}
            {...(onChange ? { checked: entry === 'true' } : { defaultChecked: initial === 'true' })}
            value="true"
            onChange={({ target }) => onChange?.(String(target.checked))}
          />
          {/* Without this, a box that was unticked would be sent as nothing, and take its default. */}
          <input type="hidden" name={spec.name} value="false" />
        </>
      );
    case 'select':
      return <Select {...labelled} {...filled} options={options} onChange={onChange} />;
    case 'file':
      return <Field {...labelled} {...plain} type="file" multiple />;
    case 'textarea':
    case 'code':
      return (
        <TextArea
          {...labelled}
          {...filled}
          rows={rows ?? 4}
          isCode={kind === 'code'}
          className="read-only:bg-sunken"
        />
      );
  }
  const isSlider = kind === 'slider';
  const line = {
    ...filled,
    type: isSlider ? 'number' : kind,
    ...(kind === 'number' && { step: spec.step ?? 'any' }),
    // Browsers ignore "off" on a password, and would fill in the user's own.
    ...(kind === 'password' && { autoComplete: 'new-password' }),
    className: `h-8 min-w-0 read-only:bg-sunken ${isSlider ? 'w-24' : 'flex-1'} ${CONTROL}`,
  };
  return (
    <Labelling {...labelled}>
      {(control) => (
        <div className="flex items-center gap-3">
          {isSlider && (
            <input
              {...filled}
              type="range"
              name={undefined}
              aria-label={`Slider for ${label}`}
              value={entry || initial || spec.min}
              className="min-w-0 flex-1 accent-accent"
            />
          )}
          <input {...line} {...control} />
          {children}
        </div>
      )}
    </Labelling>
  );
}
