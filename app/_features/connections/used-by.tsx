import { Fragment, type ReactNode } from 'react';
import { TextLink } from '@/app/_ui/text-link';
import type { Connection } from './documents';

export function UsedBy({ processes }: { processes: Connection['usedBy'] }): ReactNode {
  if (processes.length === 0) return <span className="text-muted">No process</span>;
  return processes.map(({ id, name }, index) => (
    <Fragment key={id}>
      {index > 0 && ', '}
      <TextLink href={`/processes/${id}`} prefetch={false}>
        {name}
      </TextLink>
    </Fragment>
  ));
}
