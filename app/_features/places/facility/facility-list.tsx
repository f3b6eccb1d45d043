'use client';

import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { Empty } from '@/app/_ui/states';
import { RowLink, Table } from '@/app/_ui/table';
import { Toolbar } from '@/app/_ui/toolbar';
import { AddButton, namingChange } from '../changes';

const FACILITIES = graphql(`
  query Facilities($after: String) {
    facilities(after: $after) {
      nodes { id name readers { type } currentZoneMap { name } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const CREATE = graphql('mutation CreateFacility($name: String!) { createFacility(name: $name) { id } }');

export function FacilityList(): ReactNode {
  const router = useRouter();
  const pages = usePages(['places', 'facilities'], pagesOf(FACILITIES));
  const create = async (name: string): Promise<void> =>
    router.push(`/places/${(await request(CREATE, { name })).createFacility.id}`);
  return (
    <>
      <Toolbar about="Buildings, with their floors, readers and zones.">
        <AddButton label="New facility" dialog={namingChange({ title: 'New facility', save: create })} />
      </Toolbar>
      <Table
        label="Facilities"
        pages={pages}
        columns={[
          { title: 'Name', cell: ({ id, name }) => <RowLink href={`/places/${id}`}>{name}</RowLink> },
          {
            title: 'Current zone map',
            minor: true,
            cell: ({ currentZoneMap }) => currentZoneMap?.name ?? 'None',
          },
          { title: 'Readers', width: 'w-28', cell: ({ readers }) => readers.length },
        ]}
        empty={
          <Empty title="No facilities yet">
            Add one and put your readers in it. A job then tracks tags from zone to zone.
          </Empty>
        }
      />
    </>
  );
}
