import { useInfiniteQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect } from 'react';
import { request } from '@/app/_api/graphql';
import { Button } from '@/app/_ui/button';
import { Loaded } from '@/app/_ui/states';
import { Time } from '@/app/_ui/time';
import { LOGS, type LogFilter } from './documents';
import { LineList } from './line-list';

/** A search for a rare text goes on by itself until it has this many lines, or has read them all. */
const ENOUGH_LINES = 100;

export function FoundLines({ filter, empty }: { filter: LogFilter; empty: ReactNode }): ReactNode {
  const query = useInfiniteQuery({
    queryKey: ['logs', filter],
    queryFn: async ({ pageParam }) => (await request(LOGS, { filter, after: pageParam })).logs,
    initialPageParam: null as string | null,
    getNextPageParam: ({ pageInfo }) => (pageInfo.hasNextPage ? pageInfo.endCursor : null),
    refetchOnWindowFocus: false,
    gcTime: 0,
  });
  const { data, hasNextPage, isFetching, isError, fetchNextPage } = query;
  const lines = data?.pages.flatMap(({ nodes }) => nodes) ?? [];
  const searchedBackTo = data?.pages.at(-1)?.searchedBackTo;
  const goesOn = hasNextPage && lines.length < ENOUGH_LINES && !isError;

  useEffect(() => {
    if (data && goesOn && !isFetching) void fetchNextPage();
  }, [data, goesOn, isFetching, fetchNextPage]);

  return (
    <Loaded query={query}>
      {() => (
        <>
          {lines.length === 0 && !hasNextPage ? empty : <LineList lines={lines} />}
          {hasNextPage && (
            <div className="flex items-center justify-center gap-3 p-4">
              {searchedBackTo && (
                <span role="status" className="text-muted">
                  Searched back to <Time at={searchedBackTo} />
                  {goesOn && '…'}
                </span>
              )}
              {!goesOn && (
                <Button disabled={isFetching} onClick={() => fetchNextPage()}>
                  Show more
                </Button>
              )}
            </div>
          )}
        </>
      )}
    </Loaded>
  );
}
