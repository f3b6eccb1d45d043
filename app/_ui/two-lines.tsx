import type { ReactNode } from 'react';

export function TwoLines({ below, children }: { below: ReactNode; children: ReactNode }): ReactNode {
  return (
    <>
      <div className="truncate">{children}</div>
      <div className="truncate text-muted text-small">{below}</div>
    </>
  );
}
