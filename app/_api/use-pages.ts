import { type QueryKey, type UseInfiniteQueryResult, useInfiniteQuery } from '@tanstack/react-query';

export interface Connection<Item> {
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

type ReadPage<Item> = (after: string | null) => Promise<Connection<Item>>;

/** Page after page, to the end or until one `isEnough`. */
export async function readPages<Item>(
  read: ReadPage<Item>,
  isEnough?: (item: Item) => boolean,
): Promise<Item[]> {
  const items: Item[] = [];
  for (let after: string | null = null; ; ) {
    const { nodes, pageInfo }: Connection<Item> = await read(after);
    items.push(...nodes);
    if (!pageInfo.hasNextPage || (isEnough && nodes.some(isEnough))) return items;
    after = pageInfo.endCursor;
  }
}

/** For an item that has no query of its own. */
export async function findInPages<Item extends { id: string }>(
  id: string,
  read: ReadPage<Item>,
): Promise<Item | undefined> {
  const isIt = (item: Item): boolean => item.id === id;
  return (await readPages(read, isIt)).find(isIt);
}
