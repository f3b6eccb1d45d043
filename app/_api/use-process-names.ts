import { useQuery } from '@tanstack/react-query';
import { graphql, request } from './graphql';

const NAMES = graphql(`
  query ProcessNames($after: String) {
    processes(first: 1000, after: $after) { nodes { id name } pageInfo { hasNextPage endCursor } }
  }
`);

type Named = { id: string; name: string };

async function readNames(after: string | null = null): Promise<Named[]> {
  const { nodes, pageInfo } = (await request(NAMES, { after })).processes;
  return pageInfo.hasNextPage ? [...nodes, ...(await readNames(pageInfo.endCursor))] : nodes;
}

/** Every process, for a picker. */
export function useProcessNames(): Named[] {
  return useQuery({ queryKey: ['processes', 'names'], queryFn: () => readNames() }).data ?? [];
}
