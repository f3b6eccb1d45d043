import type { ResultOf } from 'gql.tada';
import type { Permission } from '@/model/permissions';
import { ApiError, graphql, useRequest } from './graphql';
import { useIsHydrated } from './use-is-hydrated';

const VIEWER = graphql(`
  query Viewer {
    viewer { userId email admin permissions owesTwoFactor organization { id name logoUrl } organizations { id name } }
  }
`);

export type Viewer = ResultOf<typeof VIEWER>['viewer'];

/** Who is signed in. `can` only decides what a page offers, and says no until the answer has come. */
export function useViewer(): {
  viewer: Viewer | undefined;
  isOutsider: boolean;
  can(permission: Permission): boolean;
} {
  const { data, error } = useRequest(['viewer'], VIEWER, {});
  // The sidebar may have the answer before a page hydrates, and the server drew that page without it.
  const isHydrated = useIsHydrated();
  const viewer = isHydrated ? data?.viewer : undefined;
  // The query needs no permission, so only a tab in an organization that is not theirs is refused.
  const isOutsider = isHydrated && error instanceof ApiError && error.code === 'FORBIDDEN';
  return { viewer, isOutsider, can: (permission) => viewer?.permissions.includes(permission) ?? false };
}
