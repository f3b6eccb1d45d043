'use client';

import { useParams, useSearchParams } from 'next/navigation';
import { type ReactNode, useMemo, useState } from 'react';
import { useViewer } from '@/app/_api/use-viewer';
import { asProcessFile, nameOfNode } from '@/app/_features/graph/describe';
import { ProcessGraph } from '@/app/_features/graph/process-graph';
import { ButtonLink } from '@/app/_ui/button';
import { PageHeader } from '@/app/_ui/header';
import { LoadedOne } from '@/app/_ui/no-such';
import { SplitView } from '@/app/_ui/split-view';
import { Notice } from '@/app/_ui/states';
import { StatusLabel } from '@/app/_ui/status';
import { NodePanel } from './node-panel';
import { RunActions } from './run-actions';
import { RunNotes } from './run-notes';
import { RunPanel } from './run-panel';
import { Timeline } from './timeline';
import { type LiveRun, useLiveRun } from './use-live-run';

/** The step that the address names, as a line of the logs does. */
function useLinkedStep(): { node: string; path: number[] } | undefined {
  const search = useSearchParams();
  const node = search.get('node');
  const indexes = search.get('path')?.match(/\d{1,9}/g) ?? [];
  return node ? { node, path: indexes.map(Number) } : undefined;
}

function Found({ run }: { run: LiveRun }): ReactNode {
  const { process, version, status, error, nodeStates } = run;
  const { can } = useViewer();
  const file = useMemo(() => asProcessFile(version.file), [version.file]);
  const linked = useLinkedStep();
  // Until the user chooses, the panel shows the failed step if there is one. Null chooses the run itself.
  const [choice, choose] = useState<string | null | undefined>(linked?.node);
  const [pass, choosePass] = useState(linked);
  const chosenId = choice === undefined ? error?.node : choice;
  const chosen = file.nodes.find(({ id }) => id === chosenId);

  const badge = (
    <span role="status" aria-label="Run status">
      <StatusLabel status={status} />
    </span>
  );
  return (
    <>
      <PageHeader
        title="Run"
        parent={{ title: process.name, href: `/processes/${process.id}` }}
        badge={badge}
      >
        {can('process:run') && <RunActions run={run} />}
        {can('analytics:read') && !run.dataRemovedAt && (
          <ButtonLink href={`/logs?run=${run.id}`}>Logs</ButtonLink>
        )}
        {can('process:write') && !run.dataRemovedAt && (
          <ButtonLink
            look={error && run.undecidedSteps.length === 0 ? 'primary' : 'plain'}
            href={`/processes/${process.id}/edit?${new URLSearchParams({ run: run.id, node: chosen?.id ?? error?.node ?? '' })}`}
          >
            {error ? 'Debug in the editor' : 'Open in the editor'}
          </ButtonLink>
        )}
      </PageHeader>
      {error && (
        <Notice tone="bad">
          <button type="button" onClick={() => choose(error.node)} className="font-medium hover:underline">
            Failed at {nameOfNode(file, error.node)}.
          </button>{' '}
          {error.message.slice(0, 300)}
        </Notice>
      )}
      <RunNotes run={run} />
      <SplitView
        canvas={<ProcessGraph file={file} states={nodeStates} chosen={chosen?.id} onChoose={choose} />}
      >
        {chosen ? (
          <NodePanel
            key={chosen.id}
            run={run}
            node={chosen}
            firstPath={pass?.node === chosen.id ? pass.path : undefined}
            onClose={() => choose(null)}
          />
        ) : (
          <>
            <RunPanel run={run} />
            <Timeline
              run={run}
              file={file}
              onChoose={(node, path) => {
                choose(node);
                choosePass({ node, path });
              }}
            />
          </>
        )}
      </SplitView>
    </>
  );
}

export function RunView(): ReactNode {
  const { id } = useParams<{ id: string }>();
  return (
    <LoadedOne
      query={useLiveRun(id)}
      thing="run"
      href="/runs"
      link="See all runs"
      reason="Retention may have deleted it, or its process may have been deleted."
    >
      {(run) => <Found key={id} run={run} />}
    </LoadedOne>
  );
}
