import type { ReactNode } from 'react';

/** A canvas with a panel beside it, or below it on a narrow screen. */
export function SplitView({ canvas, children }: { canvas: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="flex flex-1 flex-col lg:min-h-0 lg:flex-row">
      <div className="h-96 min-w-0 shrink-0 lg:h-auto lg:flex-1">{canvas}</div>
      <aside
        aria-label="Details"
        className="border-t lg:w-[28rem] lg:overflow-y-auto lg:border-t-0 lg:border-l"
      >
        {children}
      </aside>
    </div>
  );
}
