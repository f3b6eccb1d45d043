import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import { graphql, request } from '@/app/_api/graphql';

const LAST_RUN = graphql(`
  query LastRunOfNode($processId: ID!, $node: String!) {
    runs(processId: $processId, first: 1) {
      nodes { id createdAt steps(node: $node, first: 1) { totalCount nodes { status output error { message } } } }
    }
  }
`);

type LastRun = ResultOf<typeof LAST_RUN>['runs']['nodes'][number];

/** The newest run, with the node's first step in it. */
export function useLastRun(processId: string, node: string): UseQueryResult<LastRun | null> {
  return useQuery({
    queryKey: ['runs', 'last', processId, node],
    queryFn: async () => (await request(LAST_RUN, { processId, node })).runs.nodes[0] ?? null,
    structuralSharing: false,
    gcTime: 0,
  });
}
