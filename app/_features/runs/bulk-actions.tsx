import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { grouped } from '@/model/limits';
import { type RunFilter, toArguments } from './filter';

const PREVIEW = graphql(
  'query BulkPreview($filter: RunFilter!) { bulkPreview(filter: $filter) { cancel retry rerun countedAt } }',
);

const ACTIONS = [
  {
    name: 'cancel',
    mutation: graphql(
      'mutation CancelRuns($filter: RunFilter!) { result: cancelRuns(filter: $filter) { affected } }',
    ),
    label: (runs: string) => `Cancel ${runs}`,
    outcome: (runs: string) => `Asked ${runs} to stop.`,
    explanation:
      'Every matching run that has not ended stops. Finally bodies still run, and nothing is undone.',
  },
  {
    name: 'retry',
    mutation: graphql(
      'mutation RetryRuns($filter: RunFilter!) { result: retryRuns(filter: $filter) { affected } }',
    ),
    label: (runs: string) => `Retry ${runs}`,
    outcome: (runs: string) => `Retried ${runs}.`,
    explanation:
      'Every matching run that failed or was cancelled, and has not been retried or run again, goes on from where it stopped. Subprocess runs are left to their callers, and a run with an unknown outcome to your decision.',
  },
  {
    name: 'rerun',
    mutation: graphql(
      'mutation RerunRuns($filter: RunFilter!) { result: rerunRuns(filter: $filter) { affected } }',
    ),
    label: (runs: string) => `Run ${runs} again`,
    outcome: (runs: string) => `Started ${runs} again.`,
    explanation:
      'Every matching run that has ended, and has not been retried or run again, starts from the beginning on the published version, so every effect happens again. Subprocess runs are left to their callers.',
  },
] as const;

const REFRESH_MS = 5_000;
// Counting reads every run that matches, so a long list is counted less often.
const PAUSE_PER_RUN_MS = 0.25;

function runsCounted(count: number): string {
  return `${grouped(count)} ${count === 1 ? 'run' : 'runs'}`;
}

/** Acts on all that the filter matches, and not only on the rows that are loaded. */
export function BulkActions({ filter }: { filter: RunFilter }): ReactNode {
  const refresh = useRefresh('runs');
  const { can } = useViewer();
  const [outcome, setOutcome] = useState('');
  const { data: preview } = useQuery({
    queryKey: ['runs', 'bulkPreview', filter],
    async queryFn() {
      const { processId, status, createdFrom, createdBefore, failedNode } = toArguments(filter);
      const counted = { processId, status, createdFrom, createdBefore, failedNode };
      const { countedAt, ...counts } = (await request(PREVIEW, { filter: counted })).bulkPreview;
      // Runs that come after the count are not among those that the user agrees to.
      const end = createdBefore && createdBefore < countedAt ? createdBefore : countedAt;
      return { ...counts, filter: { ...counted, createdBefore: end } };
    },
    enabled: can('process:run'),
    refetchInterval: ({ state }) => Math.max(REFRESH_MS, (state.data?.rerun ?? 0) * PAUSE_PER_RUN_MS),
  });
  const offered = ACTIONS.filter(({ name }) => preview?.[name]);
  if (!preview || (offered.length === 0 && !outcome)) return null;
  const agreed = preview.filter;

  async function apply(action: (typeof ACTIONS)[number]): Promise<void> {
    const { result } = await request(action.mutation, { filter: agreed });
    setOutcome(action.outcome(runsCounted(result.affected)));
    await refresh();
  }
  return (
    <section
      aria-label="Bulk actions"
      className="flex flex-wrap items-center gap-2 border-b px-4 py-2 md:px-6"
    >
      <p role="status" className="mr-auto text-muted max-md:w-full">
        {outcome || 'Among the runs that match:'}
      </p>
      {offered.map((action) => {
        const label = action.label(runsCounted(preview[action.name]));
        return (
          <ConfirmButton key={action.name} label={label} question={`${label}?`} action={() => apply(action)}>
            {action.explanation}
          </ConfirmButton>
        );
      })}
    </section>
  );
}
