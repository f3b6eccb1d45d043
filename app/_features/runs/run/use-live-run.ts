import { type UseQueryResult, useQueryClient } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import { useEffect } from 'react';
import { graphql, subscribe, useRootField } from '@/app/_api/graphql';

const RUN_STATE = graphql(`
  fragment RunState on Run {
    status held cancelRequested finishedAt error { message node } process { id name paused }
    undecidedSteps { node path }
    nodeStates { node status path stepCount ports }
    repeats { id status } retry { id status } supersededBy { id status finishedAt } caller { id status process { name } }
  }
`);

const RUN = graphql(
  `query Run($id: ID!) {
    run(id: $id) { id mode triggerType isRetry createdAt dataRemovedAt filesRemovedAt files { id } version { number file } ...RunState }
  }`,
  [RUN_STATE],
);

const RUN_CHANGED = graphql('subscription RunChanged($id: ID!) { runChanged(id: $id) { ...RunState } }', [
  RUN_STATE,
]);

export type LiveRun = NonNullable<ResultOf<typeof RUN>['run']>;

export function canRunAgain({ dataRemovedAt, filesRemovedAt, files }: LiveRun): boolean {
  return !dataRemovedAt && !(filesRemovedAt && files.length > 0);
}

/** A run that follows the server until it has finished. */
export function useLiveRun(id: string): UseQueryResult<LiveRun | null> {
  const client = useQueryClient();
  const query = useRootField(['run', id], RUN, { id });
  const isUnfinished = query.data?.finishedAt === null;

  useEffect(() => {
    if (!isUnfinished) return undefined;
    const steps = { queryKey: ['step', id] };
    const unsubscribe = subscribe(
      RUN_CHANGED,
      { id },
      {
        onData({ runChanged }) {
          client.setQueryData<LiveRun>(['run', id], (run) => run && { ...run, ...runChanged });
          void client.invalidateQueries(steps, { cancelRefetch: false });
        },
        // Asking again is what shows the lost connection on the page.
        onInterrupted: () =>
          void client.invalidateQueries({ queryKey: ['run', id] }, { cancelRefetch: false }),
      },
    );
    return () => {
      unsubscribe();
      // Here and not in `onData`, since asking again may bring the run's end before the subscription does.
      void client.invalidateQueries(steps);
    };
  }, [client, id, isUnfinished]);
  return query;
}
