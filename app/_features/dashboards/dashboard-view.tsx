'use client';

import { useQueryClient } from '@tanstack/react-query';
import { MonitorIcon, PencilIcon, RefreshCwIcon } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { putInAddress } from '@/app/_api/put-in-address';
import { useViewer } from '@/app/_api/use-viewer';
import { Button, ButtonLink, IconButton } from '@/app/_ui/button';
import { TimeRangePicker } from '@/app/_ui/charts/time-range-picker';
import { PageHeader } from '@/app/_ui/header';
import { BareSelect } from '@/app/_ui/select';
import { Empty } from '@/app/_ui/states';
import { DashboardEditor } from './dashboard-editor';
import { DashboardMenu } from './dashboard-menu';
import type { Dashboard } from './tiles/documents';
import { LoadedDashboard } from './tiles/loaded-dashboard';
import { RESULTS_KEY, Tiles } from './tiles/tile-card';
import { REFRESH_CHOICES, useViewing } from './tiles/viewing';

function Board({ dashboard, onEdit }: { dashboard: Dashboard; onEdit(): void }): ReactNode {
  const { id, name, tiles } = dashboard;
  const mayWrite = useViewer().can('dashboard:write');
  const viewing = useViewing(dashboard);
  const search = useSearchParams();
  const client = useQueryClient();
  return (
    <>
      <PageHeader title={name} parent={{ title: 'Dashboards', href: '/dashboards' }}>
        <TimeRangePicker value={viewing.range} onChange={(range) => putInAddress('range', range)} />
        <BareSelect
          aria-label="Refresh"
          options={REFRESH_CHOICES}
          value={viewing.refreshSeconds}
          onChange={(picked) => putInAddress('refresh', picked)}
        />
        <IconButton
          label="Refresh now"
          Icon={RefreshCwIcon}
          onClick={() => client.resetQueries({ queryKey: RESULTS_KEY })}
        />
        <ButtonLink href={`/dashboards/${id}/wall${search.size > 0 ? `?${search}` : ''}`}>
          <MonitorIcon size={14} /> Wall view
        </ButtonLink>
        {mayWrite && (
          <>
            <Button onClick={onEdit}>
              <PencilIcon size={14} /> Edit
            </Button>
            <DashboardMenu dashboard={dashboard} />
          </>
        )}
      </PageHeader>
      <div className="flex-1 bg-sunken p-4 md:px-6">
        {tiles.length > 0 ? (
          <Tiles tiles={tiles} viewing={viewing} />
        ) : (
          <Empty
            title="No tiles yet"
            action={
              mayWrite && (
                <Button look="primary" onClick={onEdit}>
                  Add a tile
                </Button>
              )
            }
          >
            A tile shows a query over runs, device events, items or a database as a number, a chart or a
            table.
          </Empty>
        )}
      </div>
    </>
  );
}

export function DashboardView(): ReactNode {
  const [isEditing, setEditing] = useState(false);
  return (
    <LoadedDashboard>
      {(dashboard) =>
        isEditing ? (
          <DashboardEditor dashboard={dashboard} onClose={() => setEditing(false)} />
        ) : (
          <Board dashboard={dashboard} onEdit={() => setEditing(true)} />
        )
      }
    </LoadedDashboard>
  );
}
