'use client';

import {
  ActivityIcon,
  BracesIcon,
  ClipboardCheckIcon,
  DatabaseIcon,
  FilesIcon,
  HouseIcon,
  InboxIcon,
  LayoutDashboardIcon,
  LogOutIcon,
  MapIcon,
  MenuIcon,
  RadioTowerIcon,
  ScrollTextIcon,
  SettingsIcon,
  TagIcon,
  WorkflowIcon,
  XIcon,
} from 'lucide-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { signOut } from 'next-auth/react';
import { type ReactNode, useId, useState } from 'react';
import { useViewer } from '@/app/_api/use-viewer';
import { Button, IconButton } from '@/app/_ui/button';
import { forgetPins } from '../editor/draft/browser-storage';
import { permissionMissingFor } from './access-gate';
import { OrganizationSwitcher } from './organization-switcher';

const SECTIONS = [
  { title: 'Home', href: '/home', Icon: HouseIcon },
  { title: 'Processes', href: '/processes', Icon: WorkflowIcon },
  { title: 'Runs', href: '/runs', Icon: ActivityIcon },
  { title: 'Logs', href: '/logs', Icon: ScrollTextIcon },
  { title: 'Approvals', href: '/approvals', Icon: InboxIcon },
  { title: 'Dashboards', href: '/dashboards', Icon: LayoutDashboardIcon },
  { title: 'Devices', href: '/devices', Icon: RadioTowerIcon },
  { title: 'Places', href: '/places', Icon: MapIcon },
  { title: 'Tasks', href: '/tasks', Icon: ClipboardCheckIcon },
  { title: 'Items', href: '/items', Icon: TagIcon },
  { title: 'Schemas', href: '/schemas', Icon: BracesIcon },
  { title: 'Files', href: '/files', Icon: FilesIcon },
  { title: 'Databases', href: '/databases', Icon: DatabaseIcon },
  { title: 'Settings', href: '/settings', Icon: SettingsIcon },
];

async function leave(): Promise<void> {
  forgetPins();
  await signOut({ redirect: false });
  location.assign('/login');
}

/** On a narrow screen it is a bar, with the sections folded behind a button. */
export function Sidebar(): ReactNode {
  const path = usePathname();
  const { viewer, can } = useViewer();
  const [isOpen, setOpen] = useState(false);
  const menuId = useId();
  return (
    <nav
      aria-label="Main"
      className="grid shrink-0 grid-cols-[minmax(0,1fr)_auto] items-center border-b bg-sunken p-2 md:flex md:w-52 md:flex-col md:items-stretch md:overflow-y-auto md:border-r md:border-b-0"
    >
      <OrganizationSwitcher />
      <Button
        look="quiet"
        aria-expanded={isOpen}
        aria-controls={menuId}
        onClick={() => setOpen(!isOpen)}
        className="md:hidden"
      >
        {isOpen ? <XIcon size={15} /> : <MenuIcon size={15} />} Menu
      </Button>
      <div
        id={menuId}
        className={`col-span-2 grid-cols-2 gap-0.5 max-md:pt-2 md:flex md:flex-1 md:flex-col ${isOpen ? 'grid' : 'hidden'}`}
      >
        {SECTIONS.filter(({ href }) => !permissionMissingFor(href, can)).map(({ title, href, Icon }) => (
          <Link
            key={href}
            href={href}
            aria-current={path.startsWith(href) ? 'page' : undefined}
            onClick={() => setOpen(false)}
            className="flex h-10 shrink-0 items-center gap-2 rounded-md px-2 font-medium text-muted hover:text-ink aria-[current]:bg-hover aria-[current]:text-ink md:h-8"
          >
            <Icon size={15} />
            {title}
          </Link>
        ))}
        <div className="col-span-2 flex items-center gap-1 pl-2 text-muted md:mt-auto">
          <span className="flex-1 truncate text-small">{viewer?.email}</span>
          <IconButton label="Sign out" Icon={LogOutIcon} onClick={leave} />
        </div>
      </div>
    </nav>
  );
}
