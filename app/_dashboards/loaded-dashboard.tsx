import type { ReactNode } from 'react';
import { ButtonLink } from '../_ui/button';
import { NoSuch } from '../_ui/no-such';
import { Loaded } from '../_ui/states';
import type { Dashboard } from './documents';
import { useDashboard } from './viewing';

export function LoadedDashboard({ children }: { children(dashboard: Dashboard): ReactNode }): ReactNode {
  return (
    <Loaded query={useDashboard()}>
      {(dashboard) =>
        dashboard ? (
          children(dashboard)
        ) : (
          <NoSuch thing="dashboard" action={<ButtonLink href="/dashboards">All dashboards</ButtonLink>} />
        )
      }
    </Loaded>
  );
}
