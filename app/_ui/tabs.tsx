'use client';

import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';

export interface Tab {
  title: string;
  href: string;
  /** Without it, whether `href` is the page's path. */
  isCurrent?: boolean;
  count?: number | undefined;
}

export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }): ReactNode {
  const path = usePathname();
  return (
    <nav aria-label={label} className="flex min-h-11 shrink-0 flex-wrap gap-0.5 border-b px-2 py-1.5 md:px-4">
      {tabs.map(({ title, href, isCurrent = href === path, count }) => (
        <Link
          key={href}
          href={href}
          aria-current={isCurrent ? 'page' : undefined}
          className="flex h-8 items-center gap-1.5 rounded-md px-2 font-medium text-muted hover:text-ink aria-[current]:bg-hover aria-[current]:text-ink"
        >
          {title}
          {count ? (
            <span className="text-caution text-small tabular-nums">{count.toLocaleString()}</span>
          ) : null}
        </Link>
      ))}
    </nav>
  );
}
