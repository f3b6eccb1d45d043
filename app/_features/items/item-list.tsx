'use client';

import type { ReactNode } from 'react';
import { graphql, useRequest } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { ButtonLink } from '@/app/_ui/button';
import { ExportLink } from '@/app/_ui/export-link';
import { SectionHeader } from '@/app/_ui/header';
import { Empty } from '@/app/_ui/states';
import { type Column, RowLink, Table, TwoLines, timeColumn } from '@/app/_ui/table';
import { positionInWords, REFRESH_MS, whereInWords, zoneInWords } from './parts';
import { useSearch } from './search';

const ITEMS = graphql(`
  query Items($filter: ItemFilter, $after: String) {
    items(filter: $filter, after: $after) {
      nodes { id: epc gtin zone facility floor x y enteredAt }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const COUNT = graphql(
  'query ItemTotal($filter: ItemFilter) { items(filter: $filter, first: 0) { totalCount } }',
);
type Item = NodeOf<typeof ITEMS>;

const COLUMNS: Column<Item>[] = [
  {
    title: 'EPC and GTIN',
    width: 'w-56 lg:w-1/3',
    cell: ({ id, gtin }) => (
      <TwoLines below={gtin}>
        <RowLink href={`/items/${id}`}>
          <span className="font-mono text-small">{id}</span>
        </RowLink>
      </TwoLines>
    ),
  },
  {
    title: 'Zone',
    cell: ({ zone, facility, floor, x, y }) => (
      <TwoLines below={whereInWords(facility, floor, positionInWords(x, y))}>{zoneInWords(zone)}</TwoLines>
    ),
  },
  timeColumn('Since', 'enteredAt', 'w-48'),
];

export function ItemList(): ReactNode {
  const { filter, fields } = useSearch('An EPC or its start');
  const pages = usePages(['items', filter], pagesOf(ITEMS, { filter }), REFRESH_MS);
  const total = useRequest(['itemTotal', filter], COUNT, { filter }, { refetchInterval: REFRESH_MS }).data
    ?.items.totalCount;
  return (
    <>
      {fields}
      <SectionHeader title={total ? `${total.toLocaleString()} ${total === 1 ? 'item' : 'items'}` : 'Items'}>
        <ExportLink of="items" filter={filter} />
      </SectionHeader>
      <Table
        label="Items"
        pages={pages}
        columns={COLUMNS}
        empty={
          Object.keys(filter).length > 0 ? (
            <Empty title="No items match">Widen the search.</Empty>
          ) : (
            <Empty title="No items yet" action={<ButtonLink href="/places">Go to Places</ButtonLink>}>
              Put readers in a facility and start a job. Each tag that they read appears here.
            </Empty>
          )
        }
      />
    </>
  );
}
