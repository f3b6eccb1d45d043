import { type UseQueryResult, useQueryClient } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import { useEffect, useState } from 'react';
import { graphql, subscribe, useRootField } from '@/app/_api/graphql';

const FIELDS = graphql(`
  fragment TaskFields on Task {
    id name point status autoComplete runId createdAt closedAt counts { expected found missing unexpected }
    readers { antennas device { id name online simulated } }
  }
`);
const TASK = graphql('query Task($id: ID!) { task(id: $id) { ...TaskFields } }', [FIELDS]);
const CHANGED = graphql('subscription TaskChanged($id: ID!) { taskChanged(id: $id) { ...TaskFields } }', [
  FIELDS,
]);

/** A reader going offline is no change of the task. */
const READERS_REFRESH_MS = 5_000;

export type Task = ResultOf<typeof FIELDS>;

/** Follows a task while it is open, and has its lists read again as it changes. */
export function useTask(id: string): { query: UseQueryResult<Task | null>; isInterrupted: boolean } {
  const client = useQueryClient();
  const [isInterrupted, setInterrupted] = useState(false);
  const query = useRootField(
    ['task', id],
    TASK,
    { id },
    { refetchInterval: ({ state }) => state.data?.status === 'OPEN' && READERS_REFRESH_MS },
  );
  const exists = Boolean(query.data);
  useEffect(() => {
    if (!exists) return undefined;
    return subscribe(
      CHANGED,
      { id },
      {
        onData({ taskChanged: task }) {
          setInterrupted(false);
          client.setQueryData(['task', id], task);
          void client.invalidateQueries({ queryKey: ['taskContents', id] });
        },
        onInterrupted: () => setInterrupted(true),
      },
    );
  }, [client, id, exists]);
  return { query, isInterrupted };
}
