import { type ReactNode, useState } from 'react';
import { ApiError } from '../_api/graphql';
import { FormErrorContext } from './field';

/** What was entered under a name. */
export type FormText = (name: string) => string;

export function textOf(data: FormData): FormText {
  return (name) => String(data.get(name) ?? '');
}

interface Props {
  onSubmit(text: FormText): void;
  /** It is shown beside the field of its name. If the form has none, `FormError` shows it. */
  error?: Error | null;
  className?: string;
  children: ReactNode;
}

// POST, so that a form that is sent before its script has loaded does not put a password into the address.
export function Form({
  onSubmit,
  error = null,
  className = 'flex flex-col gap-4',
  children,
}: Props): ReactNode {
  const [names, setNames] = useState<string[]>([]);
  const hasNoField = error instanceof ApiError && !names.includes(error.field ?? '');
  return (
    <form
      method="post"
      className={className}
      onSubmit={(event) => {
        event.preventDefault();
        const data = new FormData(event.currentTarget);
        setNames([...data.keys()]);
        onSubmit(textOf(data));
      }}
    >
      <FormErrorContext value={hasNoField ? new Error(error.message) : error}>{children}</FormErrorContext>
    </form>
  );
}

export function numberOrNull(text: string): number | null {
  return text.trim() === '' ? null : Number(text);
}
