import Link from 'next/link';
import { Fragment, type ReactNode } from 'react';
import type { Connection } from './documents';

export function UsedBy({ processes }: { processes: Connection['usedBy'] }): ReactNode {
  if (processes.length === 0) return <span className="text-muted">No process</span>;
  return processes.map(({ id, name }, index) => (
    <Fragment key={id}>
      {index > 0 && ', '}
      <Link href={`/processes/${id}`} prefetch={false} className="text-accent hover:underline">
        {name}
      </Link>
    </Fragment>
  ));
}
