'use client';

import type { ResultOf } from 'gql.tada';
import { PlusIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { ButtonLink } from '@/app/_ui/button';
import { type Column, RowLink, Table } from '@/app/_ui/table';
import { Toolbar } from '@/app/_ui/toolbar';
import { TwoLines } from '@/app/_ui/two-lines';
import { DEFINITIONS } from '../documents';

type Row = ResultOf<typeof DEFINITIONS>['deviceDefinitions']['nodes'][number] & { id: string };

function namesOf(parts: { name: string }[]): string {
  return parts.map(({ name }) => name).join(', ') || 'None';
}

const COLUMNS: Column<Row>[] = [
  {
    title: 'Name',
    cell: ({ name, displayName, builtIn }) => (
      <TwoLines below={builtIn ? `${name}, built in` : name}>
        <RowLink href={`/devices/definition?name=${name}`}>{displayName}</RowLink>
      </TwoLines>
    ),
  },
  { title: 'Events', minor: true, cell: ({ events }) => namesOf(events) },
  { title: 'Actions', minor: true, cell: ({ actions }) => namesOf(actions) },
  { title: 'Devices', width: 'w-24', cell: ({ deviceCount }) => deviceCount.toLocaleString() },
];

async function readRows(after: string | null) {
  const { nodes, pageInfo } = (await request(DEFINITIONS, { after })).deviceDefinitions;
  return { pageInfo, nodes: nodes.map((each): Row => ({ ...each, id: each.name })) };
}

export function DefinitionList(): ReactNode {
  const mayWrite = useViewer().can('device:write');
  const pages = usePages(['deviceDefinitions'], readRows);
  return (
    <>
      <Toolbar about="Each is a kind of device. Add your own for anything that can speak AMQP.">
        {mayWrite && (
          <ButtonLink look="primary" href="/devices/definition">
            <PlusIcon size={14} /> New definition
          </ButtonLink>
        )}
      </Toolbar>
      <Table label="Definitions" pages={pages} columns={COLUMNS} empty={null} />
    </>
  );
}
