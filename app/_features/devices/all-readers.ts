import type { ResultOf } from 'gql.tada';
import { graphql, request } from '@/app/_api/graphql';

const DEVICES = graphql(`
  query ReaderChoices($after: String) {
    devices(first: 100, after: $after) { nodes { id name readsTags place { type } } pageInfo { hasNextPage endCursor } }
  }
`);

export type ReaderChoice = ResultOf<typeof DEVICES>['devices']['nodes'][number];

/** The devices that read tags. */
export async function allReaders(after: string | null = null): Promise<ReaderChoice[]> {
  const { nodes, pageInfo } = (await request(DEVICES, { after })).devices;
  const rest = pageInfo.hasNextPage ? await allReaders(pageInfo.endCursor) : [];
  return [...nodes.filter(({ readsTags }) => readsTags), ...rest];
}
