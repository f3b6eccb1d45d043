import type { ComponentProps, ReactNode } from 'react';
import { CONTROL, type Labelled, Labelling } from './field';

export interface Option {
  value: string;
  label: string;
  disabled?: boolean | undefined;
}

interface OptionsProps {
  /** A list, or the label of each value. An object puts values that are whole numbers first. */
  options: readonly Option[] | Record<string, string>;
}

export function namesById(items: readonly { id: string; name: string }[]): Record<string, string> {
  return Object.fromEntries(items.map(({ id, name }) => [id, name]));
}

export function Options({ options }: OptionsProps): ReactNode {
  const list: Option[] = Array.isArray(options)
    ? options
    : Object.entries(options).map(([value, label]) => ({ value, label }));
  return list.map(({ label, ...option }) => (
    <option key={option.value} value={option.value} disabled={option.disabled}>
      {label}
    </option>
  ));
}

type Props = Omit<ComponentProps<'select'>, 'onChange'> & OptionsProps & { onChange?(value: string): void };

/** For a toolbar, where it has an `aria-label` and no label that shows. */
export function BareSelect({ options, onChange, className = '', ...select }: Props): ReactNode {
  return (
    <select
      {...select}
      onChange={({ target }) => onChange?.(target.value)}
      className={`h-8 ${CONTROL} ${className}`}
    >
      <Options options={options} />
    </select>
  );
}

export function Select({ label, hint, error, ...select }: Labelled & Props): ReactNode {
  return (
    <Labelling {...{ label, hint, error }} name={select.name}>
      {(control) => <BareSelect {...select} {...control} />}
    </Labelling>
  );
}
