'use client';

import dynamic from 'next/dynamic';
import Link from 'next/link';
import { useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { useRootField } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { ButtonLink } from '@/app/_ui/button';
import { PageHeader } from '@/app/_ui/header';
import { Empty, Loaded, Loading } from '@/app/_ui/states';
import { DATABASES, type Database } from './documents';

const Workbench = dynamic(async () => (await import('./workbench')).Workbench, {
  ssr: false,
  loading: () => <Loading />,
});

function Tabs({ databases, chosen }: { databases: Database[]; chosen: Database }): ReactNode {
  return (
    <nav
      aria-label="Connections"
      className="flex shrink-0 gap-1 overflow-x-auto border-b px-2 py-1.5 md:px-4"
    >
      {databases.map(({ id, name, product, summary, isActive }) => (
        <Link
          key={id}
          href={`/databases?connection=${id}`}
          prefetch={false}
          title={summary}
          aria-current={id === chosen.id ? 'true' : undefined}
          className="flex h-8 shrink-0 items-center gap-2 rounded-md px-2 text-muted hover:text-ink aria-[current]:bg-hover aria-[current]:text-ink"
        >
          <span className="font-medium">{name}</span>
          <span className="text-muted text-small">{isActive ? product : 'Switched off'}</span>
        </Link>
      ))}
    </nav>
  );
}

export function Databases(): ReactNode {
  const wanted = useSearchParams().get('connection');
  const canManage = useViewer().can('process:write');
  const query = useRootField(['connections', 'databases'], DATABASES, {});
  const manage = (words: string, look?: 'primary'): ReactNode =>
    canManage && (
      <ButtonLink look={look} href="/settings/connections">
        {words}
      </ButtonLink>
    );
  return (
    <>
      <PageHeader title="Databases">
        {Boolean(query.data?.nodes.length) && manage('Manage connections')}
      </PageHeader>
      <Loaded query={query}>
        {({ nodes: databases }) => {
          const chosen = databases.find(({ id }) => id === wanted) ?? databases[0];
          return chosen ? (
            <>
              <Tabs databases={databases} chosen={chosen} />
              <Workbench key={chosen.id} database={chosen} />
            </>
          ) : (
            <Empty title="No databases yet" action={manage('Add a connection', 'primary')}>
              A connection to PostgreSQL, MySQL, SQL Server, Oracle or Snowflake shows its tables here, and
              lets you query them.
            </Empty>
          );
        }}
      </Loaded>
    </>
  );
}
