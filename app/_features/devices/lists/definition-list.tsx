'use client';

import { PlusIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { ButtonLink } from '@/app/_ui/button';
import { type Column, RowLink, Table, TwoLines } from '@/app/_ui/table';
import { Toolbar } from '@/app/_ui/toolbar';
import { DEFINITIONS } from '../documents';

function namesOf(parts: { name: string }[]): string {
  return parts.map(({ name }) => name).join(', ') || 'None';
}

const COLUMNS: Column<NodeOf<typeof DEFINITIONS>>[] = [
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

export function DefinitionList(): ReactNode {
  const mayWrite = useViewer().can('device:write');
  const pages = usePages(['deviceDefinitions'], pagesOf(DEFINITIONS));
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
