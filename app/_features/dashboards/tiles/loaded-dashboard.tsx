import type { ReactNode } from 'react';
import { LoadedOne } from '@/app/_ui/no-such';
import type { Dashboard } from './documents';
import { useDashboard } from './viewing';

export function LoadedDashboard({ children }: { children(dashboard: Dashboard): ReactNode }): ReactNode {
  return (
    <LoadedOne query={useDashboard()} thing="dashboard" href="/dashboards" link="All dashboards">
      {children}
    </LoadedOne>
  );
}
