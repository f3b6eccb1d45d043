import { type QueryKey, type UseInfiniteQueryResult, useInfiniteQuery } from '@tanstack/react-query';

interface Connection<Item> {
  nodes: Item[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export type Pages<Item> = UseInfiniteQueryResult<Item[]>;

/** The items of a connection, as far as they have been loaded. */
export function usePages<Item>(
  queryKey: QueryKey,
  read: (after: string | null) => Promise<Connection<Item>>,
  refreshMs?: number,
): Pages<Item> {
  return useInfiniteQuery({
    queryKey,
    queryFn: ({ pageParam }) => read(pageParam),
    initialPageParam: null as string | null,
    getNextPageParam: ({ pageInfo }) => (pageInfo.hasNextPage ? pageInfo.endCursor : null),
    select: ({ pages }) => pages.flatMap(({ nodes }) => nodes),
    refetchInterval: refreshMs,
  });
}

/** For an item that has no query of its own. */
export async function findInPages<Item extends { id: string }>(
  id: string,
  read: (after: string | null) => Promise<Connection<Item>>,
  after: string | null = null,
): Promise<Item | undefined> {
  const { nodes, pageInfo } = await read(after);
  const found = nodes.find((item) => item.id === id);
  return found || !pageInfo.hasNextPage ? found : findInPages(id, read, pageInfo.endCursor);
}
