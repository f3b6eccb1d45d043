import { useQuery } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import type { Permission } from '@/model/permissions';
import { graphql, request } from './graphql';

const VIEWER = graphql(`
  query Viewer {
    viewer { userId email admin permissions owesTwoFactor organization { id name logoUrl } organizations { id name } }
  }
`);

export type Viewer = ResultOf<typeof VIEWER>['viewer'];

/** Who is signed in. `can` only decides what a page offers, and says no until the answer has come. */
export function useViewer(): { viewer: Viewer | undefined; can(permission: Permission): boolean } {
  const viewer = useQuery({ queryKey: ['viewer'], queryFn: () => request(VIEWER, {}) }).data?.viewer;
  return { viewer, can: (permission) => viewer?.permissions.includes(permission) ?? false };
}
