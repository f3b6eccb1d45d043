'use client';

import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { useViewer } from '@/app/_api/use-viewer';
import type { Permission } from '@/model/permissions';

const SECTIONS: { title: string; href: string; needs?: Permission }[] = [
  { title: 'API keys', href: '/settings', needs: 'member' },
  { title: 'Connections', href: '/settings/connections', needs: 'process:read' },
  { title: 'Members', href: '/settings/members', needs: 'admin' },
  { title: 'Organization', href: '/settings/organization', needs: 'member' },
  { title: 'Retention', href: '/settings/retention', needs: 'admin' },
  { title: 'Audit log', href: '/settings/audit', needs: 'admin' },
  { title: 'Allowed origins', href: '/settings/origins', needs: 'admin' },
  { title: 'API explorer', href: '/settings/api', needs: 'member' },
  { title: 'Your account', href: '/settings/account' },
];

export function SettingsNavigation(): ReactNode {
  const path = usePathname();
  const { can } = useViewer();
  return (
    <nav
      aria-label="Settings"
      className="flex min-h-11 shrink-0 flex-wrap gap-0.5 border-b px-2 py-1.5 md:px-4"
    >
      {SECTIONS.filter(({ needs }) => !needs || can(needs)).map(({ title, href }) => (
        <Link
          key={href}
          href={href}
          aria-current={path === href ? 'page' : undefined}
          className="flex h-8 items-center rounded-md px-2 font-medium text-muted hover:text-ink aria-[current]:bg-hover aria-[current]:text-ink"
        >
          {title}
        </Link>
      ))}
    </nav>
  );
}
