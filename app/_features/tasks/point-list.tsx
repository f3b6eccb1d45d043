'use client';

import { PlusIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { Button } from '@/app/_ui/button';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { Empty } from '@/app/_ui/states';
import { type Column, Table, TwoLines } from '@/app/_ui/table';
import { Toolbar } from '@/app/_ui/toolbar';
import { PointDialog } from './point-dialog';
import { antennasInWords } from './task-state';

const POINTS = graphql(`
  query LogicalPoints($after: String) {
    logicalPoints(after: $after) {
      nodes { id name reader { device { name } antennas } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const REMOVE = graphql('mutation RemoveLogicalPoint($id: ID!) { removeLogicalPoint(id: $id) { id } }');

type Point = NodeOf<typeof POINTS>;

export function PointList(): ReactNode {
  const [isAdding, setAdding] = useState(false);
  const mayWrite = useViewer().can('device:write');
  const pages = usePages(['logicalPoints'], pagesOf(POINTS));
  const columns: Column<Point>[] = [
    { title: 'Point', cell: ({ name }) => <span className="font-medium">{name}</span> },
    {
      title: 'Reader',
      cell: ({ reader }) => (
        <TwoLines below={antennasInWords(reader.antennas)}>{reader.device.name}</TwoLines>
      ),
    },
    {
      title: 'Actions',
      width: 'w-28',
      cell: ({ id, name, reader }) =>
        mayWrite && (
          <ConfirmButton
            label="Remove"
            question={`Take ${reader.device.name} away from ${name}?`}
            action={() => request(REMOVE, { id }).then(() => pages.refetch())}
          >
            Its reads will no longer count for the tasks there.
          </ConfirmButton>
        ),
    },
  ];
  const button = mayWrite && (
    <Button look="primary" onClick={() => setAdding(true)}>
      <PlusIcon size={14} /> Put a reader at a point
    </Button>
  );
  return (
    <>
      {Boolean(pages.data?.length) && <Toolbar about="A reader's own name is a point too.">{button}</Toolbar>}
      <Table
        label="Logical points"
        pages={pages}
        columns={columns}
        empty={
          <Empty title="No logical points yet" action={button}>
            A task can use a reader's own name. Name a point where one door has several readers, or one reader
            serves several doors.
          </Empty>
        }
      />
      {isAdding && <PointDialog onClose={() => setAdding(false)} />}
    </>
  );
}
