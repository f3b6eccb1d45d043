import type { ReactNode } from 'react';
import { useDownloadAddress } from '../_api/transport';

export function ExportLink({ of, filter }: { of: string; filter: Record<string, string> }): ReactNode {
  const address = useDownloadAddress(`${of}.csv`, filter);
  return (
    <a href={address} download className="font-medium text-accent">
      Export CSV
    </a>
  );
}
