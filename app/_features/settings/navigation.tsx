'use client';

import type { ReactNode } from 'react';
import { useViewer } from '@/app/_api/use-viewer';
import { Tabs } from '@/app/_ui/tabs';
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
  const { can } = useViewer();
  return <Tabs label="Settings" tabs={SECTIONS.filter(({ needs }) => !needs || can(needs))} />;
}
