'use client';

import { PlusIcon } from 'lucide-react';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { PageHeader } from '@/app/_ui/header';
import { naming } from '@/app/_ui/name-dialog';
import { DialogButton } from '@/app/_ui/open-dialog';
import { Empty } from '@/app/_ui/states';
import { RowLink, Table } from '@/app/_ui/table';
import { Time } from '@/app/_ui/time';
import { QueryList } from './queries/query-list';
import { CREATE_DASHBOARD, DASHBOARDS } from './tiles/documents';

export function DashboardList(): ReactNode {
  const router = useRouter();
  const mayWrite = useViewer().can('dashboard:write');
  const pages = usePages(['dashboards', 'list'], pagesOf(DASHBOARDS));
  async function create(name: string): Promise<void> {
    const { createDashboard } = await request(CREATE_DASHBOARD, { input: { name } });
    router.push(`/dashboards/${createDashboard.id}`);
  }
  return (
    <>
      <PageHeader title="Dashboards">
        {mayWrite && (
          <DialogButton
            look="primary"
            dialog={naming({ title: 'New dashboard', submit: 'Create', save: create })}
          >
            <PlusIcon size={14} /> New dashboard
          </DialogButton>
        )}
      </PageHeader>
      <Table
        label="Dashboards"
        pages={pages}
        columns={[
          { title: 'Name', cell: ({ id, name }) => <RowLink href={`/dashboards/${id}`}>{name}</RowLink> },
          {
            title: 'Tiles',
            cell: ({ tiles }) => (
              <span className="text-muted">{tiles.map(({ title }) => title).join(', ') || 'None'}</span>
            ),
          },
          { title: 'Changed', width: 'w-48', minor: true, cell: ({ updatedAt }) => <Time at={updatedAt} /> },
        ]}
        empty={
          <Empty title="No dashboards yet">
            Put your own numbers side by side, from runs, device events, items and your databases, and show
            them on a wall screen.
          </Empty>
        }
      />
      {mayWrite && <QueryList />}
    </>
  );
}
