import type { ReactNode } from 'react';
import { ButtonLink } from '../_ui/button';
import { Empty, Loaded } from '../_ui/states';
import type { Dashboard } from './documents';
import { useDashboard } from './viewing';

export function LoadedDashboard({ children }: { children(dashboard: Dashboard): ReactNode }): ReactNode {
  return (
    <Loaded query={useDashboard()}>
      {(dashboard) =>
        dashboard ? (
          children(dashboard)
        ) : (
          <Empty
            title="There is no such dashboard"
            action={<ButtonLink href="/dashboards">All dashboards</ButtonLink>}
          >
            It may have been deleted, or belong to another organization.
          </Empty>
        )
      }
    </Loaded>
  );
}
