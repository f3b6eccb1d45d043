import { type ComponentProps, type ReactNode, useId } from 'react';
import { ApiError } from '../_api/graphql';

export const CONTROL = 'rounded-md border border-line-strong bg-surface px-2.5 aria-invalid:border-bad';

export const FILE_CONTROL =
  'file:mr-3 file:h-8 file:rounded-md file:border file:border-line file:px-3 file:font-medium';

interface Labelled {
  label: string;
  hint?: string;
  error?: string | undefined;
}

interface ControlProps {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string;
}

/** A label above a control, and below it the control's hint or its error. */
export function Labelling({
  label,
  hint,
  error,
  children,
}: Labelled & { children(props: ControlProps): ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className="flex min-w-0 flex-col gap-1">
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      {children({ id, 'aria-invalid': Boolean(error), 'aria-describedby': `${id}-note` })}
      <p
        id={`${id}-note`}
        role={error ? 'alert' : undefined}
        className={`text-small empty:hidden ${error ? 'text-bad' : 'text-muted'}`}
      >
        {error ?? hint}
      </p>
    </div>
  );
}

export function Field({ label, hint, error, ...input }: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <Labelling label={label} hint={hint} error={error}>
      {(control) => <input {...input} {...control} className={`h-8 ${CONTROL}`} />}
    </Labelling>
  );
}

export function NewPasswordField(props: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <Field type="password" autoComplete="new-password" hint="At least 8 characters." required {...props} />
  );
}

/** The error's message if it is about that field. Without a field: if it is about none. */
export function errorAbout(error: Error | null, field?: string): string | undefined {
  return (error instanceof ApiError ? error.field : undefined) === field ? error?.message : undefined;
}

export function FormError({ error }: { error: Error | null }): ReactNode {
  const message = errorAbout(error);
  return message ? (
    <p role="alert" className="text-bad">
      {message}
    </p>
  ) : null;
}
