'use client';

import { PauseIcon, PlayIcon } from 'lucide-react';
import Link from 'next/link';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useMemo, useState } from 'react';
import { Button, ButtonLink } from '@/app/_ui/button';
import { ExportLink } from '@/app/_ui/export-link';
import { PageHeader } from '@/app/_ui/header';
import { Empty } from '@/app/_ui/states';
import { FoundLines } from './found-lines';
import { LiveLines } from './live-lines';
import { filterOf, LogFilters } from './log-filters';

export function LogView(): ReactNode {
  const address = useSearchParams().toString();
  const filter = useMemo(() => filterOf(new URLSearchParams(address)), [address]);
  const [isLive, setLive] = useState(false);
  const empty =
    Object.keys(filter).length > 0 ? (
      <Empty title="No lines match" action={<ButtonLink href="/logs">Show all lines</ButtonLink>} />
    ) : (
      <Empty title="Nothing has been logged yet">
        What Log and Code nodes write shows here, and so do steps' warnings and errors.
      </Empty>
    );
  return (
    <>
      <PageHeader title="Logs">
        <ExportLink of="logs" filter={filter} />
        <Button look={isLive ? 'primary' : 'plain'} aria-pressed={isLive} onClick={() => setLive(!isLive)}>
          {isLive ? <PauseIcon size={14} /> : <PlayIcon size={14} />} Live tail
        </Button>
      </PageHeader>
      <LogFilters />
      {filter.runId && (
        <p className="border-b px-4 py-2.5 text-muted md:px-6">
          Only the lines of{' '}
          <Link href={`/runs/${encodeURIComponent(filter.runId)}`} className="text-accent underline">
            one run
          </Link>
          .{' '}
          <Link href="/logs" className="text-accent underline">
            Show all lines
          </Link>
        </p>
      )}
      {isLive ? <LiveLines key={address} filter={filter} /> : <FoundLines filter={filter} empty={empty} />}
    </>
  );
}
