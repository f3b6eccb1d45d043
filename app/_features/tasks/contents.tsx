import type { ResultOf } from 'gql.tada';
import type { ReactNode } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { usePages } from '@/app/_api/use-pages';
import { Empty } from '@/app/_ui/states';
import { type Column, Table, TwoLines, timeColumn } from '@/app/_ui/table';
import { FoundOf } from './task-state';

const LINES = graphql(`
  query TaskLines($id: ID!, $missing: Boolean, $after: String) {
    task(id: $id) {
      lines(missing: $missing, after: $after) {
        nodes { id: position document epc gtin quantity found }
        pageInfo { hasNextPage endCursor }
      }
    }
  }
`);
const PAGE = graphql(
  'fragment TagPage on TaskTagConnection { nodes { id: epc epc gtin at } pageInfo { hasNextPage endCursor } }',
);
const TAGS = {
  found: graphql(
    'query FoundTags($id: ID!, $after: String) { task(id: $id) { tags: found(after: $after) { ...TagPage } } }',
    [PAGE],
  ),
  unexpected: graphql(
    'query UnexpectedTags($id: ID!, $after: String) { task(id: $id) { tags: unexpected(after: $after) { ...TagPage } } }',
    [PAGE],
  ),
};

type Line = NonNullable<ResultOf<typeof LINES>['task']>['lines']['nodes'][number];
type Tag = ResultOf<typeof PAGE>['nodes'][number];

const LINE_COLUMNS: Column<Line>[] = [
  {
    title: 'GTIN or EPC',
    cell: ({ epc, gtin, document }) => (
      <TwoLines below={document}>
        <span className="font-mono text-small">{epc ?? gtin}</span>
      </TwoLines>
    ),
  },
  {
    title: 'Found',
    width: 'w-28 lg:w-48',
    cell: ({ found, quantity }) => <FoundOf found={found} expected={quantity} />,
  },
];

const TAG_COLUMNS: Column<Tag>[] = [
  { title: 'EPC', cell: ({ epc }) => <span className="font-mono text-small">{epc}</span> },
  {
    title: 'GTIN',
    width: 'w-36 lg:w-48',
    cell: ({ gtin }) => <span className="font-mono text-small">{gtin ?? 'None'}</span>,
  },
  timeColumn('Read', 'at'),
];

export function Lines({ id, missing }: { id: string; missing: boolean }): ReactNode {
  const pages = usePages(
    ['taskContents', id, 'lines', missing],
    async (after) => (await request(LINES, { id, missing, after })).task?.lines,
  );
  const empty = <Empty title={missing ? 'Nothing is missing' : 'It expects nothing'} />;
  return (
    <Table label={missing ? 'Missing' : 'Expected'} pages={pages} columns={LINE_COLUMNS} empty={empty} />
  );
}

export function Tags({ id, kind }: { id: string; kind: keyof typeof TAGS }): ReactNode {
  const pages = usePages(
    ['taskContents', id, kind],
    async (after) => (await request(TAGS[kind], { id, after })).task?.tags,
  );
  const empty = (
    <Empty title={kind === 'found' ? 'Nothing has been found' : 'No unexpected tag has been read'} />
  );
  return <Table label={`Tags ${kind}`} pages={pages} columns={TAG_COLUMNS} empty={empty} />;
}
