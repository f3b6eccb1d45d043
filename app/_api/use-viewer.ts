import { useQuery } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import { useSyncExternalStore } from 'react';
import type { Permission } from '@/model/permissions';
import { graphql, request } from './graphql';

const VIEWER = graphql(`
  query Viewer {
    viewer { userId email admin permissions owesTwoFactor organization { id name logoUrl } organizations { id name } }
  }
`);

export type Viewer = ResultOf<typeof VIEWER>['viewer'];

const neverChanges = (): (() => void) => () => {};

/** Who is signed in. `can` only decides what a page offers, and says no until the answer has come. */
export function useViewer(): { viewer: Viewer | undefined; can(permission: Permission): boolean } {
  const { data } = useQuery({ queryKey: ['viewer'], queryFn: () => request(VIEWER, {}) });
  // The sidebar may have the answer before a page hydrates, and the server drew that page without it.
  const viewer = useSyncExternalStore(
    neverChanges,
    () => data?.viewer,
    () => undefined,
  );
  return { viewer, can: (permission) => viewer?.permissions.includes(permission) ?? false };
}
