import { type QueryKey, type UseInfiniteQueryResult, useInfiniteQuery } from '@tanstack/react-query';
import type { ResultOf, TadaDocumentNode } from 'gql.tada';
import { requestRootField } from './graphql';

interface Connection<Item> {
  nodes: Item[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export type Pages<Item> = UseInfiniteQueryResult<Item[]>;

/** Undefined if what the connection belongs to is gone. */
type ReadPage<Item> = (after: string | null) => Promise<Connection<Item> | undefined>;

type NodeIn<Data> = Data[keyof Data] extends { nodes: (infer Item)[] } ? Item : never;

/** An item of the connection that is a query's one root field. */
export type NodeOf<Document> = NodeIn<ResultOf<Document>>;

const NO_PAGE: Connection<never> = { nodes: [], pageInfo: { hasNextPage: false, endCursor: null } };

/** For a query whose one root field is a connection. */
export function pagesOf<
  Data extends Record<keyof Data, Connection<unknown>>,
  Variables extends { after?: string | null },
>(
  document: TadaDocumentNode<Data, Variables>,
  variables?: NoInfer<Omit<Variables, 'after'>>,
): ReadPage<NodeIn<Data>> {
  return (after) =>
    requestRootField(document, { ...variables, after } as Variables) as Promise<Connection<NodeIn<Data>>>;
}

/** The items of a connection, as far as they have been loaded. */
export function usePages<Item>(queryKey: QueryKey, read: ReadPage<Item>, refreshMs?: number): Pages<Item> {
  return useInfiniteQuery({
    queryKey,
    queryFn: async ({ pageParam }): Promise<Connection<Item>> => (await read(pageParam)) ?? NO_PAGE,
    initialPageParam: null as string | null,
    getNextPageParam: ({ pageInfo }) => (pageInfo.hasNextPage ? pageInfo.endCursor : null),
    select: ({ pages }) => pages.flatMap(({ nodes }) => nodes),
    refetchInterval: refreshMs,
  });
}

/** Page after page, to the end or until one `isEnough`. */
export async function readPages<Item>(
  read: ReadPage<Item>,
  isEnough?: (item: Item) => boolean,
): Promise<Item[]> {
  const items: Item[] = [];
  for (let after: string | null = null; ; ) {
    const { nodes, pageInfo }: Connection<Item> = (await read(after)) ?? NO_PAGE;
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
