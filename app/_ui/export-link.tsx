import type { ReactNode } from 'react';

export function ExportLink({ of, filter }: { of: string; filter: Record<string, string> }): ReactNode {
  return (
    <a href={`/api/v1/${of}.csv?${new URLSearchParams(filter)}`} download className="font-medium text-accent">
      Export CSV
    </a>
  );
}
