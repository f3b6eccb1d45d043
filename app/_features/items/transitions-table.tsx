import type { ReactNode } from 'react';
import { graphql } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { ExportLink } from '@/app/_ui/export-link';
import { SectionHeader } from '@/app/_ui/header';
import { Empty } from '@/app/_ui/states';
import { type Column, RowLink, Table, TwoLines } from '@/app/_ui/table';
import { Time } from '@/app/_ui/time';
import { UNZONED } from '@/model/items';
import { positionInWords, REFRESH_MS, whereInWords, zoneInWords } from './parts';

const TRANSITIONS = graphql(`
  query ItemTransitions($filter: ItemTransitionFilter, $after: String) {
    itemTransitions(filter: $filter, after: $after) {
      nodes { id epc kind fromZone fromFacility toZone toFacility toFloor toX toY observationTime device { name } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
type Transition = NodeOf<typeof TRANSITIONS>;

function inWords({ kind, fromZone, fromFacility, toZone }: Transition): string {
  const to = zoneInWords(toZone);
  if (kind === 'HEARTBEAT') return `Still there: ${to}`;
  if (kind === 'POSITION') return toZone === UNZONED ? 'Moved, in no zone' : `Moved within ${to}`;
  return fromFacility === null ? `First seen: ${to}` : `${zoneInWords(fromZone)} → ${to}`;
}

const ITEM: Column<Transition> = {
  title: 'Item',
  width: 'w-28 sm:w-60',
  cell: ({ epc }) => (
    <RowLink href={`/items/${epc}`}>
      <span dir="rtl" className="block truncate text-left font-mono text-small">
        {epc}
      </span>
    </RowLink>
  ),
};
const COLUMNS: Column<Transition>[] = [
  {
    title: 'What',
    cell: (each) => (
      <TwoLines below={whereInWords(each.toFacility, each.toFloor, positionInWords(each.toX, each.toY))}>
        {inWords(each)}
      </TwoLines>
    ),
  },
  { title: 'Reader', minor: true, cell: ({ device }) => device?.name },
  {
    title: 'When',
    width: 'w-28 sm:w-48',
    cell: ({ observationTime }) => (
      <span className="whitespace-normal">
        <Time at={observationTime} />
      </span>
    ),
  },
];

export function TransitionsTable({
  filter,
  namesItems,
}: {
  filter: Record<string, string>;
  namesItems?: true;
}): ReactNode {
  const pages = usePages(['itemTransitions', filter], pagesOf(TRANSITIONS, { filter }), REFRESH_MS);
  return (
    <>
      <SectionHeader title="History">
        <ExportLink of="item-transitions" filter={filter} />
      </SectionHeader>
      <Table
        label="History"
        pages={pages}
        columns={namesItems ? [ITEM, ...COLUMNS] : COLUMNS}
        empty={
          <Empty title="No moves">Items' moves appear here while a job runs, if they match the search.</Empty>
        }
      />
    </>
  );
}
