import type { ReactNode } from 'react';

interface Props {
  onSubmit(text: (name: string) => string): void;
  className?: string;
  children: ReactNode;
}

// POST, so that a form that is sent before its script has loaded does not put a password into the address.
export function Form({ onSubmit, className = 'flex flex-col gap-4', children }: Props): ReactNode {
  return (
    <form
      method="post"
      className={className}
      onSubmit={(event) => {
        event.preventDefault();
        const data = new FormData(event.currentTarget);
        onSubmit((name) => String(data.get(name) ?? ''));
      }}
    >
      {children}
    </form>
  );
}
