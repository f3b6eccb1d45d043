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
