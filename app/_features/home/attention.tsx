import Link from 'next/link';
import type { ReactNode } from 'react';
import { useRequest, useRootField } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { ErrorText } from '@/app/_ui/field';
import { OFFLINE_DEVICES, REFRESH_MS, WAITING_AND_DEAD } from './documents';
import { Card, MaybeLink } from './parts';

interface Props {
  title: string;
  count: number | undefined;
  href: string;
  error: Error | null;
  allIsWell: string;
  items: { id: string; href: string; name: string; detail?: string | null }[] | undefined;
}

function Concern({ title, count, href, error, allIsWell, items = [] }: Props): ReactNode {
  const figure = count !== undefined && (
    <MaybeLink
      href={href}
      className={`font-semibold text-title tabular-nums ${count > 0 ? 'text-caution' : ''}`}
    >
      {count.toLocaleString()}
    </MaybeLink>
  );
  return (
    <Card title={title} aside={figure}>
      <ErrorText>{error?.message}</ErrorText>
      {!error && !count && <p className="text-muted">{count === 0 ? allIsWell : 'Loading…'}</p>}
      <ul className="max-h-24 overflow-y-auto">
        {items.map(({ id, href, name, detail }) => (
          <li key={id} className="truncate leading-6" title={detail ?? name}>
            <Link href={href} prefetch={false} className="hover:underline">
              {name} <span className="text-muted">{detail}</span>
            </Link>
          </li>
        ))}
      </ul>
    </Card>
  );
}

/** What needs someone now, whatever the range of time. Each part is shown to those who may see it. */
export function Attention({ processId }: { processId: string | null }): ReactNode {
  const { can } = useViewer();
  const [showsProcesses, showsDevices] = [can('process:read'), can('device:read') && !processId];
  const { data, error } = useRequest(
    ['home', 'waitingAndDead', processId],
    WAITING_AND_DEAD,
    { processId },
    { enabled: showsProcesses, refetchInterval: REFRESH_MS },
  );
  const offline = useRootField(
    ['home', 'offlineDevices'],
    OFFLINE_DEVICES,
    {},
    { enabled: showsDevices, refetchInterval: REFRESH_MS },
  );
  return (
    <div className="grid gap-3 empty:hidden lg:auto-cols-fr lg:grid-flow-col">
      {showsProcesses && (
        <>
          <Concern
            title="Waiting approvals"
            count={data?.approvals.totalCount}
            href="/approvals"
            error={error}
            allIsWell="No run is waiting for an answer."
            items={data?.approvals.nodes.map(({ id, message, runId }) => ({
              id,
              name: message,
              href: `/runs/${runId}`,
            }))}
          />
          <Concern
            title="Dead triggers"
            count={data?.processesWithDeadTriggers.length}
            href={processId ? `/processes/${processId}` : '/processes'}
            error={error}
            allIsWell="No trigger is failing or overdue."
            items={data?.processesWithDeadTriggers.map(({ id, name, trigger }) => ({
              id,
              name,
              detail: trigger?.lastError?.message ?? 'It is overdue. Check that a worker is running.',
              href: `/processes/${id}`,
            }))}
          />
        </>
      )}
      {showsDevices && (
        <Concern
          title="Offline devices"
          count={offline.data?.totalCount}
          href="/devices"
          error={offline.error}
          allIsWell="No device is offline."
          items={offline.data?.nodes.map(({ id, name, statusMessage }) => ({
            id,
            name,
            detail: statusMessage,
            href: `/devices/${id}`,
          }))}
        />
      )}
    </div>
  );
}
