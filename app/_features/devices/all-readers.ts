import { graphql } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, readPages } from '@/app/_api/use-pages';

const DEVICES = graphql(`
  query ReaderChoices($after: String) {
    devices(first: 100, after: $after) { nodes { id name readsTags place { type } } pageInfo { hasNextPage endCursor } }
  }
`);

export type ReaderChoice = NodeOf<typeof DEVICES>;

/** The devices that read tags. */
export async function allReaders(): Promise<ReaderChoice[]> {
  return (await readPages(pagesOf(DEVICES))).filter(({ readsTags }) => readsTags);
}
