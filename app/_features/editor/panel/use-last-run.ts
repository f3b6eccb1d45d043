import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import { graphql, request } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';

const LAST_RUN = graphql(`
  query LastRunOfNode($processId: ID!, $node: String!) {
    runs(processId: $processId, first: 1) {
      nodes { id createdAt steps(node: $node, first: 1) { totalCount nodes { status output error { message } } } }
    }
  }
`);

type LastRun = NodeOf<typeof LAST_RUN>;

/** The newest run, with the node's first step in it. */
export function useLastRun(processId: string, node: string): UseQueryResult<LastRun | null> {
  return useQuery({
    queryKey: ['runs', 'last', processId, node],
    queryFn: async () => (await request(LAST_RUN, { processId, node })).runs.nodes[0] ?? null,
    structuralSharing: false,
    gcTime: 0,
  });
}
