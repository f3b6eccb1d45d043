import { useParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { useRootField } from '@/app/_api/graphql';
import { LoadedOne } from '@/app/_ui/no-such';
import type { Dashboard } from './documents';
import { DASHBOARD } from './documents';

// So that a wall screen follows the changes that are made at a desk.
const LAYOUT_REFRESH_MS = 30_000;

/** The one in the page's address. */
export function LoadedDashboard({ children }: { children(dashboard: Dashboard): ReactNode }): ReactNode {
  const { id } = useParams<{ id: string }>();
  const query = useRootField(['dashboards', id], DASHBOARD, { id }, { refetchInterval: LAYOUT_REFRESH_MS });
  return (
    <LoadedOne query={query} thing="dashboard" href="/dashboards" link="All dashboards">
      {children}
    </LoadedOne>
  );
}
