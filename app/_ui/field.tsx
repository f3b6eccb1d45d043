import { type ComponentProps, createContext, type ReactNode, useContext, useId } from 'react';
import { ApiError } from '../_api/graphql';

export const CONTROL =
  'rounded-md border border-line-strong bg-surface px-2.5 disabled:opacity-60 aria-invalid:border-bad';

/** The error of the `Form` that a field stands in. */
export const FormErrorContext = createContext<Error | null>(null);

/** The error's message if it is about that field. Without a field: if it is about none. */
export function errorAbout(error: Error | null, field?: string): string | undefined {
  return (error instanceof ApiError ? error.field : undefined) === field ? error?.message : undefined;
}

export interface Labelled {
  label: string;
  hint?: ReactNode;
  /** Without it, the error of its `Form`, if that is about its `name`. */
  error?: string | undefined;
  name?: string | undefined;
}

interface ControlProps {
  id: string;
  name: string | undefined;
  'aria-invalid': boolean;
  'aria-describedby': string;
}

/** The props of a control, and the line below it with its error or else its hint. */
export function useNote(
  { name, hint, error: given }: Omit<Labelled, 'label'>,
  className = '',
): [ControlProps, ReactNode] {
  const id = useId();
  const ofForm = useContext(FormErrorContext);
  const error = given ?? (name ? errorAbout(ofForm, name) : undefined);
  const note = (
    <p
      id={`${id}-note`}
      role={error ? 'alert' : undefined}
      className={`text-small empty:hidden ${error ? 'text-bad' : 'text-muted'} ${className}`}
    >
      {error ?? hint}
    </p>
  );
  return [{ id, name, 'aria-invalid': Boolean(error), 'aria-describedby': `${id}-note` }, note];
}

/** A label above a control, and its note below. */
export function Labelling(props: Labelled & { children(control: ControlProps): ReactNode }): ReactNode {
  const [control, note] = useNote(props);
  return (
    <div className="flex min-w-0 flex-col gap-1">
      <label htmlFor={control.id} className="font-medium">
        {props.label}
      </label>
      {props.children(control)}
      {note}
    </div>
  );
}

const FILE_CONTROL =
  'max-w-full text-muted file:mr-3 file:h-8 file:cursor-pointer file:rounded-md file:border file:border-line-strong file:bg-surface file:px-3 file:font-medium file:text-ink aria-invalid:file:border-bad';

export function Field({ label, hint, error, ...input }: Labelled & ComponentProps<'input'>): ReactNode {
  const className = input.type === 'file' ? FILE_CONTROL : `h-8 ${CONTROL} ${input.className ?? ''}`;
  return (
    <Labelling {...{ label, hint, error }} name={input.name}>
      {(control) => <input {...input} {...control} className={className} />}
    </Labelling>
  );
}

type TextAreaProps = Labelled & ComponentProps<'textarea'> & { isCode?: boolean };

export function TextArea({ label, hint, error, isCode, className = '', ...area }: TextAreaProps): ReactNode {
  const classes = `py-1.5 ${CONTROL} ${isCode ? 'font-mono text-small' : ''} ${className}`;
  return (
    <Labelling {...{ label, hint, error }} name={area.name}>
      {(control) => (
        <textarea spellCheck={isCode ? false : undefined} {...area} {...control} className={classes} />
      )}
    </Labelling>
  );
}

export function PasswordField({ label }: { label: string }): ReactNode {
  return <Field label={label} name="password" type="password" autoComplete="current-password" required />;
}

export function NewPasswordField(props: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <Field type="password" autoComplete="new-password" hint="At least 8 characters." required {...props} />
  );
}

export function ErrorText({ children }: { children: string | undefined }): ReactNode {
  return children ? (
    <p role="alert" className="text-bad">
      {children}
    </p>
  ) : null;
}

/** An error that is about no field. Without `error`, that of its `Form`. */
export function FormError({ error }: { error?: Error | null }): ReactNode {
  const ofForm = useContext(FormErrorContext);
  return <ErrorText>{errorAbout(error === undefined ? ofForm : error)}</ErrorText>;
}
