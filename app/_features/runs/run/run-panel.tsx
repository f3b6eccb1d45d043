import { keepPreviousData } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { graphql, useRootField } from '@/app/_api/graphql';
import { nameOfTrigger } from '@/app/_features/graph/describe';
import { Facts } from '@/app/_ui/facts';
import { FileList } from '@/app/_ui/file-list';
import { Loaded } from '@/app/_ui/states';
import { durationBetween, Time } from '@/app/_ui/time';
import { ValueView } from '@/app/_ui/value-view';
import type { LiveRun } from './use-live-run';

const RUN_DATA = graphql(
  'query RunData($id: ID!) { run(id: $id) { input output files { id name size url } } }',
);

export function RunPanel({ run }: { run: LiveRun }): ReactNode {
  const { id, status, createdAt, finishedAt, dataRemovedAt, filesRemovedAt } = run;
  const query = useRootField(
    ['runData', id, finishedAt],
    RUN_DATA,
    { id },
    { placeholderData: keepPreviousData, staleTime: Number.POSITIVE_INFINITY },
  );
  const facts = {
    Started: <Time at={createdAt} />,
    Took: finishedAt && durationBetween(createdAt, finishedAt),
    Trigger: nameOfTrigger(run.triggerType),
    Version: run.version.number,
    Mode: run.mode === 'DURABLE' ? 'Durable' : 'Express',
    Id: <span className="font-mono text-small">{id}</span>,
  };
  return (
    <div className="space-y-4 p-4 md:px-6">
      <div>
        <h2 className="font-semibold">This run</h2>
        <p className="text-muted">Choose a node to see its step.</p>
      </div>
      <Facts facts={facts} />
      <Loaded query={query}>
        {(data) => (
          <>
            {!dataRemovedAt && <ValueView title="Input" value={data?.input ?? null} />}
            {!filesRemovedAt && <FileList files={data?.files ?? []} />}
            {!dataRemovedAt && (status === 'SUCCEEDED' || data?.output !== null) && (
              <ValueView title="Result" value={data?.output ?? null} />
            )}
          </>
        )}
      </Loaded>
    </div>
  );
}
