import { useQuery } from '@tanstack/react-query';
import { graphql } from './graphql';
import type { NodeOf } from './use-pages';
import { pagesOf, readPages } from './use-pages';

const NAMES = graphql(`
  query ProcessNames($after: String) {
    processes(first: 1000, after: $after) { nodes { id name } pageInfo { hasNextPage endCursor } }
  }
`);

/** Every process, for a picker. */
export function useProcessNames(): NodeOf<typeof NAMES>[] {
  return useQuery({ queryKey: ['processes', 'names'], queryFn: () => readPages(pagesOf(NAMES)) }).data ?? [];
}
