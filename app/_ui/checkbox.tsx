import { type ComponentProps, type ReactNode, useId } from 'react';

interface Props extends ComponentProps<'input'> {
  label: string;
  hint?: string | undefined;
  error?: string | undefined;
}

/** A tick box, with its hint or its error below. */
export function Checkbox({ label, hint, error, ...input }: Props): ReactNode {
  const noteId = useId();
  return (
    <div className="flex flex-col gap-1">
      <label className="flex w-fit items-center gap-2 font-medium">
        <input
          type="checkbox"
          {...input}
          aria-invalid={Boolean(error)}
          aria-describedby={noteId}
          className="size-4 shrink-0 accent-accent"
        />
        {label}
      </label>
      <p
        id={noteId}
        role={error ? 'alert' : undefined}
        className={`pl-6 text-small empty:hidden ${error ? 'text-bad' : 'text-muted'}`}
      >
        {error ?? hint}
      </p>
    </div>
  );
}
