'use client';

import type { ResultOf } from 'gql.tada';
import { useParams } from 'next/navigation';
import { type ReactNode, useMemo } from 'react';
import { graphql, useRootField } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { asProcessFile } from '@/app/_features/graph/describe';
import { ProcessGraph } from '@/app/_features/graph/process-graph';
import { RunsTable } from '@/app/_features/runs/runs-table';
import { StartButton } from '@/app/_features/runs/start-button';
import { ButtonLink } from '@/app/_ui/button';
import { PageHeader, SectionHeader } from '@/app/_ui/header';
import { LoadedOne } from '@/app/_ui/no-such';
import { SplitView } from '@/app/_ui/split-view';
import { Empty } from '@/app/_ui/states';
import { PausedMarker } from '../paused-marker';
import { PauseButton } from './pause-button';
import { ProcessMenu } from './process-menu';
import { TriggerCard } from './trigger-card';
import { VersionList } from './version-list';
import { WebhookCard } from './webhook-card';

const PROCESS = graphql(`
  query Process($id: ID!) { process(id: $id) { id name paused draft webhookUrl publishedVersion { id number file } } }
`);
type Process = NonNullable<ResultOf<typeof PROCESS>['process']>;

function Found({ process }: { process: Process }): ReactNode {
  const { id, name, paused, draft, webhookUrl, publishedVersion: version } = process;
  const { can } = useViewer();
  const file = useMemo(() => asProcessFile(version?.file ?? draft), [version, draft]);
  const sample = file.nodes.find(({ type }) => type.startsWith('trigger.'))?.config?.sample ?? {};
  const badge = (
    <>
      <span className="text-muted">{version ? `Version ${version.number}` : 'Not published'}</span>
      {paused && <PausedMarker />}
    </>
  );
  return (
    <>
      <PageHeader title={name} parent={{ title: 'Processes', href: '/processes' }} badge={badge}>
        {can('process:write') && <ProcessMenu id={id} name={name} />}
        {version && can('process:write') && <PauseButton id={id} paused={paused} />}
        {version && can('analytics:read') && <ButtonLink href={`/home?process=${id}`}>Statistics</ButtonLink>}
        <ButtonLink href={`/processes/${id}/edit`} look={version ? 'plain' : 'primary'}>
          {can('process:write') ? 'Edit' : 'View the draft'}
        </ButtonLink>
        {version && can('process:run') && <StartButton processId={id} sample={sample} />}
      </PageHeader>
      <SplitView canvas={<ProcessGraph key={version?.id} file={file} />}>
        {file.description && (
          <p className="wrap-anywhere whitespace-pre-wrap border-b px-4 py-3 text-muted md:px-6">
            {file.description}
          </p>
        )}
        {webhookUrl && <WebhookCard process={{ id, name }} url={webhookUrl} sample={sample} />}
        <TriggerCard processId={id} />
        {version && <VersionList id={id} publishedId={version.id} />}
        <SectionHeader title="Runs" />
        <RunsTable
          filter={{ process: id }}
          layout="narrow"
          empty={<Empty title="No runs yet">Start one, and it shows here.</Empty>}
        />
      </SplitView>
    </>
  );
}

export function ProcessView(): ReactNode {
  const { id } = useParams<{ id: string }>();
  const query = useRootField(['process', id], PROCESS, { id });
  return (
    <LoadedOne query={query} thing="process" href="/processes" link="See all processes">
      {(process) => <Found process={process} />}
    </LoadedOne>
  );
}
