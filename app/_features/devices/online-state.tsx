import type { ReactNode } from 'react';

/** A message beside being online means that something is amiss. */
export function OnlineState({ online, message }: { online: boolean; message?: string | null }): ReactNode {
  const colour = online ? (message ? 'bg-caution' : 'bg-good') : message ? 'bg-bad' : 'bg-line-strong';
  return (
    <span className="inline-flex items-center gap-1.5">
      <span className={`size-2 shrink-0 rounded-full ${colour}`} /> {online ? 'Online' : 'Offline'}
    </span>
  );
}
