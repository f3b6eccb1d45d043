'use client';

import { ActivityIcon, InboxIcon, LogOutIcon, SettingsIcon, WorkflowIcon } from 'lucide-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { signOut } from 'next-auth/react';
import type { ReactNode } from 'react';
import { useViewer } from '../_api/use-viewer';
import { permissionFor } from './access-gate';
import { OrganizationSwitcher } from './organization-switcher';

const SECTIONS = [
  { title: 'Processes', href: '/processes', Icon: WorkflowIcon },
  { title: 'Runs', href: '/runs', Icon: ActivityIcon },
  { title: 'Approvals', href: '/approvals', Icon: InboxIcon },
  { title: 'Settings', href: '/settings', Icon: SettingsIcon },
];

async function leave(): Promise<void> {
  await signOut({ redirect: false });
  location.assign('/login');
}

export function Sidebar(): ReactNode {
  const path = usePathname();
  const { viewer, can } = useViewer();
  return (
    <nav
      aria-label="Main"
      className="flex shrink-0 items-center gap-0.5 border-b bg-sunken p-2 md:w-52 md:flex-col md:items-stretch md:border-r md:border-b-0"
    >
      <OrganizationSwitcher />
      {SECTIONS.filter(({ href }) => {
        const needed = permissionFor(href);
        return !needed || can(needed);
      }).map(({ title, href, Icon }) => (
        <Link
          key={href}
          href={href}
          aria-current={path.startsWith(href) ? 'page' : undefined}
          className="flex h-8 items-center gap-2 rounded-md px-2 font-medium text-muted hover:text-ink aria-[current]:bg-hover aria-[current]:text-ink"
        >
          <Icon size={15} className="max-md:hidden" />
          {title}
        </Link>
      ))}
      <div className="ml-auto flex items-center gap-1 pl-2 text-muted md:mt-auto md:ml-0">
        <span className="flex-1 truncate text-small max-md:hidden">{viewer?.email}</span>
        <button
          type="button"
          aria-label="Sign out"
          title="Sign out"
          onClick={leave}
          className="grid size-8 shrink-0 place-items-center rounded-md hover:bg-hover"
        >
          <LogOutIcon size={15} />
        </button>
      </div>
    </nav>
  );
}
