import type { LucideIcon } from 'lucide-react';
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

export function SubmitButton(props: ComponentProps<'button'>): ReactNode {
  return <Button type="submit" look="primary" {...props} />;
}

export function ButtonLink({ look, className, ...props }: ComponentProps<typeof Link> & Styled): ReactNode {
  return <Link {...props} className={classesOf({ look, className })} />;
}

interface IconProps extends ComponentProps<'button'> {
  label: string;
  Icon: LucideIcon;
}

export function IconButton({ label, Icon, ...props }: IconProps): ReactNode {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      {...props}
      className="grid size-8 shrink-0 place-items-center rounded-md text-muted enabled:hover:bg-hover enabled:hover:text-ink disabled:opacity-40"
    >
      <Icon size={15} />
    </button>
  );
}
