import type { ReactNode } from 'react';
import { ButtonLink } from '@/app/_ui/button';
import { NoSuch } from '@/app/_ui/no-such';
import { Loaded } from '@/app/_ui/states';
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
