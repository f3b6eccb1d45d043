import Link from 'next/link';
import type { ReactNode } from 'react';

interface Props {
  title: string;
  parent?: { title: string; href: string };
  /** Beside the title. */
  badge?: ReactNode;
  /** At the far end. */
  children?: ReactNode;
}

export function PageHeader({ title, parent, badge, children }: Props): ReactNode {
  return (
    <header className="flex min-h-13 shrink-0 flex-wrap items-center gap-x-3 gap-y-2 border-b px-4 py-2 md:px-6">
      <div className="flex min-w-0 items-center gap-2 text-title">
        {parent && (
          <>
            <Link href={parent.href} className="truncate text-muted hover:text-ink">
              {parent.title}
            </Link>
            <span aria-hidden className="text-line-strong">
              /
            </span>
          </>
        )}
        <h1 className="truncate font-semibold">{title}</h1>
      </div>
      {badge}
      <div className="ml-auto flex flex-wrap items-center gap-2 empty:hidden">{children}</div>
    </header>
  );
}

export function SectionHeader({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="flex min-h-12 items-center justify-between gap-3 px-4 md:px-6">
      <h2 className="font-semibold">{title}</h2>
      {children}
    </div>
  );
}
