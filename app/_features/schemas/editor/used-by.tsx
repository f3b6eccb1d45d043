import Link from 'next/link';
import type { ReactNode } from 'react';
import { request, useRefresh } from '@/app/_api/graphql';
import { useViewer } from '@/app/_api/use-viewer';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { REPUBLISH, type StoredSchema } from '../documents';

export function UsedBy({ usedBy }: StoredSchema): ReactNode {
  const { can } = useViewer();
  const refresh = useRefresh('schemas');
  if (!can('process:read')) return null;
  const update = (id: string): Promise<void> => request(REPUBLISH, { id }).then(refresh);
  return (
    <section aria-label="Used by" className="flex flex-col gap-2">
      <h2 className="font-semibold">Used by</h2>
      <p className="text-muted text-small">
        {usedBy.length === 0
          ? 'No process yet. Choose it on a webhook, an Extract data node or a Code node.'
          : 'A published process keeps the copy that it was published with, and so do its runs.'}
      </p>
      {usedBy.map(({ process: { id, name }, isPublished, isOutdated }) => (
        <div key={id} className="flex items-center gap-2">
          <div className="min-w-0 flex-1">
            <Link
              href={`/processes/${id}`}
              prefetch={false}
              className="block truncate text-accent hover:underline"
            >
              {name}
            </Link>
            <p className={`text-small ${isOutdated ? 'text-caution' : 'text-muted'}`}>
              {isOutdated ? 'Has an earlier copy' : isPublished ? 'Up to date' : 'In its draft only'}
            </p>
          </div>
          {isOutdated && can('process:write') && (
            <ConfirmButton label="Update" question={`Update ${name}?`} action={() => update(id)}>
              Its published version is published again, with its schemas as they are saved now. Its draft and
              its runs under way stay as they are.
            </ConfirmButton>
          )}
        </div>
      ))}
    </section>
  );
}
