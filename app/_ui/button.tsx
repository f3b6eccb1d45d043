import Link from 'next/link';
import type { ComponentProps, ReactNode } from 'react';

const LOOKS = {
  primary: 'bg-accent text-on-accent hover:opacity-90',
  plain: 'border bg-surface hover:bg-hover',
  quiet: 'text-muted hover:bg-hover hover:text-ink',
};

interface Styled {
  look?: keyof typeof LOOKS;
  className?: string;
}

function classesOf({ look = 'plain', className = '' }: Styled): string {
  return `inline-flex h-8 shrink-0 items-center justify-center gap-1.5 whitespace-nowrap rounded-md px-3 font-medium disabled:opacity-60 ${LOOKS[look]} ${className}`;
}

export function Button({ look, className, ...props }: ComponentProps<'button'> & Styled): ReactNode {
  return <button type="button" {...props} className={classesOf({ look, className })} />;
}

export function ButtonLink({ look, className, ...props }: ComponentProps<typeof Link> & Styled): ReactNode {
  return <Link {...props} className={classesOf({ look, className })} />;
}
