import type { ReactNode } from 'react';

/** What a list is for, and the buttons that add to it. */
export function Toolbar({ about, children }: { about: string; children: ReactNode }): ReactNode {
  return (
    <div className="flex min-h-12 flex-wrap items-center justify-between gap-x-3 gap-y-2 px-4 py-2 md:px-6">
      <p className="text-muted">{about}</p>
      {children}
    </div>
  );
}
