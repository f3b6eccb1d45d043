import { PauseIcon } from 'lucide-react';
import type { ReactNode } from 'react';

export function PausedMarker(): ReactNode {
  return (
    <span className="inline-flex shrink-0 items-center gap-1 rounded-md bg-caution/10 px-1.5 py-0.5 text-caution text-small">
      <PauseIcon size={11} /> Paused
    </span>
  );
}
