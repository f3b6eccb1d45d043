'use client';

import { useMutation } from '@tanstack/react-query';
import { PlusIcon } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { request } from '@/app/_api/graphql';
import { usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { Button } from '@/app/_ui/button';
import { errorAbout, Field } from '@/app/_ui/field';
import { FormDialog } from '@/app/_ui/form-dialog';
import { PageHeader } from '@/app/_ui/header';
import { Empty } from '@/app/_ui/states';
import { RowLink, Table } from '@/app/_ui/table';
import { Time } from '@/app/_ui/time';
import { QueryList } from './queries/query-list';
import { CREATE_DASHBOARD, DASHBOARDS } from './tiles/documents';

function NewDashboardDialog({ onClose }: { onClose(): void }): ReactNode {
  const router = useRouter();
  const creation = useMutation({
    mutationFn: (text: (name: string) => string) =>
      request(CREATE_DASHBOARD, { input: { name: text('name') } }),
    onSuccess: ({ createDashboard }) => router.push(`/dashboards/${createDashboard.id}`),
  });
  return (
    <FormDialog title="New dashboard" submit="Create" mutation={creation} onClose={onClose}>
      <Field label="Name" name="name" required error={errorAbout(creation.error, 'name')} />
    </FormDialog>
  );
}

export function DashboardList(): ReactNode {
  const mayWrite = useViewer().can('dashboard:write');
  const [isCreating, setCreating] = useState(false);
  const pages = usePages(
    ['dashboards', 'list'],
    async (after) => (await request(DASHBOARDS, { after })).dashboards,
  );
  return (
    <>
      <PageHeader title="Dashboards">
        {mayWrite && (
          <Button look="primary" onClick={() => setCreating(true)}>
            <PlusIcon size={14} /> New dashboard
          </Button>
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
      {isCreating && <NewDashboardDialog onClose={() => setCreating(false)} />}
    </>
  );
}
