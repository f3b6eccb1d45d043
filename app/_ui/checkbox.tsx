import type { ComponentProps, ReactNode } from 'react';
import { type Labelled, useNote } from './field';

export function Checkbox({ label, hint, error, ...input }: Labelled & ComponentProps<'input'>): ReactNode {
  const [control, note] = useNote({ name: input.name, hint, error }, 'pl-6');
  return (
    <div className="flex flex-col gap-1">
      <label className="flex w-fit items-center gap-2 font-medium has-disabled:text-muted">
        <input type="checkbox" {...input} {...control} className="size-4 shrink-0 accent-accent" />
        {label}
      </label>
      {note}
    </div>
  );
}
