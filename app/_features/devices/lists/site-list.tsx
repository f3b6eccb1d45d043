'use client';

import { PlusIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { DialogButton } from '@/app/_ui/open-dialog';
import { Empty } from '@/app/_ui/states';
import { type Column, nameColumn, Table, TwoLines, timeColumn } from '@/app/_ui/table';
import { Toolbar } from '@/app/_ui/toolbar';
import { REFRESH_MS } from '../documents';
import { OnlineState } from '../online-state';
import { NewSiteDialog, SiteMenu } from './site-dialogs';

const SITES = graphql(`
  query Sites($after: String) {
    sites(after: $after) {
      nodes { id name online lastSeenAt deviceCount credentialsIssuedAt }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
type Site = NodeOf<typeof SITES>;

const COLUMNS: Column<Site>[] = [
  nameColumn('Name', ({ deviceCount }) =>
    deviceCount === 1 ? '1 device' : `${deviceCount.toLocaleString()} devices`,
  ),
  {
    title: 'Bridge',
    cell: ({ online, credentialsIssuedAt }) => (
      <TwoLines below={!credentialsIssuedAt && 'No credentials'}>
        <OnlineState online={online} />
      </TwoLines>
    ),
  },
  timeColumn('Last seen', 'lastSeenAt'),
];

const MENU: Column<Site> = { title: 'Change', width: 'w-20', cell: (site) => <SiteMenu {...site} /> };

export function SiteList(): ReactNode {
  const mayWrite = useViewer().can('device:write');
  const pages = usePages(['sites'], pagesOf(SITES), REFRESH_MS);
  return (
    <>
      <Toolbar about="Networks of your own, where a bridge drives the devices.">
        {mayWrite && (
          <DialogButton look="primary" dialog={(onClose) => <NewSiteDialog onClose={onClose} />}>
            <PlusIcon size={14} /> New site
          </DialogButton>
        )}
      </Toolbar>
      <Table
        label="Sites"
        pages={pages}
        columns={mayWrite ? [...COLUMNS, MENU] : COLUMNS}
        empty={
          <Empty title="No sites yet">
            Add one if this server cannot reach your readers. You get a command to run beside them, which
            keeps their reads while the link is down.
          </Empty>
        }
      />
    </>
  );
}
