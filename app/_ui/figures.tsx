import type { ReactNode } from 'react';

/** A row of numbers to take in at a glance, each above its name. */
export function Figures({ figures }: { figures: Record<string, number> }): ReactNode {
  return (
    <dl className="flex flex-wrap gap-x-10 gap-y-3">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name} className="flex flex-col-reverse">
          <dt className="text-muted">{name}</dt>
          <dd className="font-semibold text-title tabular-nums">{value.toLocaleString()}</dd>
        </div>
      ))}
    </dl>
  );
}
