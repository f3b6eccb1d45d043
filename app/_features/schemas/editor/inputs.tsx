import type { ComponentProps, ReactNode } from 'react';
import { Fault, useFault } from '@/app/_features/config-form/controls/frame';
import { INPUT } from '@/app/_features/config-form/controls/parts';
import { useDraft } from '@/app/_features/config-form/controls/use-draft';
import type { FieldPath } from '@/model/problem';

interface Props<Value> {
  label: string;
  path: FieldPath;
  value: Value | undefined;
  onChange(value: Value): void;
}

type Rest = Omit<ComponentProps<'input'>, 'value' | 'onChange'>;

const NONE: string[] = [];

/** Its label is its placeholder, as it stands in a row of like ones. */
export function TextInput({
  label,
  path,
  value = '',
  onChange,
  className = '',
  ...rest
}: Props<string> & Rest): ReactNode {
  const fault = useFault(path, label);
  return (
    <div className={`min-w-0 ${className}`}>
      <input
        aria-label={label}
        placeholder={label}
        autoComplete="off"
        {...rest}
        aria-invalid={Boolean(fault)}
        value={value}
        onChange={({ target }) => onChange(target.value)}
        className={INPUT}
      />
      <Fault>{fault}</Fault>
    </div>
  );
}

export function NumberInput({ value, onChange, ...props }: Props<number | undefined>): ReactNode {
  const [text, type] = useDraft(
    value,
    (given) => String(given ?? ''),
    (typed) => (typed === '' ? undefined : Number(typed)),
    onChange,
  );
  return (
    <div className="w-32">
      <p className="text-muted text-small">{props.label}</p>
      <TextInput {...props} type="number" step="any" placeholder="" value={text} onChange={type} />
    </div>
  );
}

export function OptionsInput({ label, path, value = NONE, onChange }: Props<string[]>): ReactNode {
  const parse = (typed: string): string[] =>
    typed
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean);
  const [text, type] = useDraft(value, (options) => options.join('\n'), parse, onChange);
  const fault = useFault(path, label, true);
  return (
    <label className="block w-full max-w-80 text-muted text-small">
      {label}, one a line
      <textarea
        aria-invalid={Boolean(fault)}
        value={text}
        onChange={({ target }) => type(target.value)}
        className={`${INPUT} field-sizing-content block h-auto max-h-48 min-h-14 py-1.5 text-body text-ink`}
      />
      <Fault>{fault}</Fault>
    </label>
  );
}

export function InlineCheckbox({ label, value = false, onChange }: Omit<Props<boolean>, 'path'>): ReactNode {
  return (
    <label className="flex h-8 shrink-0 items-center gap-1.5 whitespace-nowrap px-1">
      <input
        type="checkbox"
        checked={value}
        onChange={({ target }) => onChange(target.checked)}
        className="size-3.5 accent-accent"
      />
      {label}
    </label>
  );
}
