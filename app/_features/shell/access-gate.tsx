'use client';

import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { openOrganization } from '@/app/_api/tab-organization';
import { useViewer } from '@/app/_api/use-viewer';
import { Button, ButtonLink } from '@/app/_ui/button';
import { Empty } from '@/app/_ui/states';
import type { Permission } from '@/model/permissions';

const ACCOUNT = '/settings/account';

function permissionFor(path: string): Permission | undefined {
  if (/^\/(devices|tasks|places|items)(\/|$)/.test(path)) return 'device:read';
  if (/^\/schemas(\/|$)/.test(path)) return 'schema:read';
  if (/^\/dashboards(\/|$)/.test(path)) return 'dashboard:read';
  if (/^\/files(\/|$)/.test(path)) return 'storage:read';
  if (/^\/databases(\/|$)/.test(path)) return 'database:read';
  return /^\/(processes|runs|approvals)(\/|$)/.test(path) ? 'process:read' : undefined;
}

export function permissionMissingFor(
  path: string,
  can: (permission: Permission) => boolean,
): Permission | undefined {
  const needed = path === '/logs' ? (['analytics:read', 'process:read'] as const) : [permissionFor(path)];
  return needed.find((permission) => permission && !can(permission));
}

/** Says what is missing, in place of a page whose every request the server would refuse. */
export function AccessGate({ notice, children }: { notice: ReactNode; children: ReactNode }): ReactNode {
  const path = usePathname();
  const { viewer, isOutsider, can } = useViewer();
  const needed = permissionMissingFor(path, can);
  if (isOutsider)
    return (
      <Empty
        title="You are not a member of this organization"
        action={
          <Button look="primary" onClick={() => openOrganization()}>
            Open one of yours
          </Button>
        }
      >
        Ask one of its admins for an invitation.
      </Empty>
    );
  if (viewer?.owesTwoFactor && path !== ACCOUNT)
    return (
      <Empty
        title="Two-factor authentication is required"
        action={
          <ButtonLink look="primary" href={ACCOUNT}>
            Set it up
          </ButtonLink>
        }
      >
        {viewer.organization.name} opens to you once it is on.
      </Empty>
    );
  if (viewer && needed)
    return (
      <Empty title="You have no access to this page">
        Ask an admin of {viewer.organization.name} for the “{needed}” tag.
      </Empty>
    );
  return (
    <>
      {can('member') && notice}
      {children}
    </>
  );
}
