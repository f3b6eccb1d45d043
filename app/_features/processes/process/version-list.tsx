import type { ResultOf } from 'gql.tada';
import type { ReactNode } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import { usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { SectionHeader } from '@/app/_ui/header';
import { type Column, Table } from '@/app/_ui/table';
import { Time } from '@/app/_ui/time';

const VERSIONS = graphql(`
  query Versions($id: ID!, $after: String) {
    process(id: $id) {
      versions(first: 3, after: $after) { nodes { id number createdAt } pageInfo { hasNextPage endCursor } }
    }
  }
`);
type Versions = NonNullable<ResultOf<typeof VERSIONS>['process']>['versions'];

const ROLL_BACK = graphql(
  'mutation RollBack($id: ID!, $version: Int!) { rollBackProcess(id: $id, version: $version) { id } }',
);

export function VersionList({ id, publishedId }: { id: string; publishedId: string }): ReactNode {
  const refresh = useRefresh('process', id);
  const { can } = useViewer();
  const pages = usePages(
    ['process', id, 'versions'],
    async (after) => (await request(VERSIONS, { id, after })).process?.versions,
  );

  const columns: Column<Versions['nodes'][number]>[] = [
    { title: 'Version', width: 'w-20 md:w-24', cell: ({ number }) => number },
    { title: 'Published', cell: ({ createdAt }) => <Time at={createdAt} /> },
    {
      title: 'Use',
      width: 'w-32',
      cell: ({ id: versionId, number }) =>
        versionId === publishedId ? (
          <span className="text-muted">In use</span>
        ) : (
          can('process:write') && (
            <ConfirmButton
              label="Roll back"
              question={`Roll back to version ${number}?`}
              action={() => request(ROLL_BACK, { id, version: number }).then(refresh)}
            >
              It is published as a new version. A draft with unpublished changes stays as it is. Runs that
              exist keep their version.
            </ConfirmButton>
          )
        ),
    },
  ];
  return (
    <section>
      <SectionHeader title="Versions" />
      <Table label="Versions" pages={pages} columns={columns} empty={null} />
    </section>
  );
}
