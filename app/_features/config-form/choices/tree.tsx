import { ChevronRightIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Choice } from '@/model/choices';

/** The way from the top of a tree to the level that is shown. */
export function Trail({ trail, onGo }: { trail: Choice[]; onGo(trail: Choice[]): void }): ReactNode {
  return (
    <nav aria-label="Levels" className="flex flex-wrap items-center gap-x-1 border-b px-3 py-1.5 text-small">
      {['Top', ...trail.slice(0, -1).map(({ label }) => label)].map((label, depth) => (
        <button
          key={trail
            .slice(0, depth)
            .map(({ value }) => value)
            .join()}
          type="button"
          onClick={() => onGo(trail.slice(0, depth))}
          // Enter would otherwise pick the highlighted choice.
          onKeyDown={(event) => event.key === 'Enter' && event.stopPropagation()}
          className="flex items-center gap-1 text-accent hover:underline"
        >
          {label}
          <ChevronRightIcon size={12} className="text-muted" />
        </button>
      ))}
      <span className="truncate font-medium">{trail.at(-1)?.label}</span>
    </nav>
  );
}

/** Opens a choice that could also be picked. From the keyboard, the right arrow does. */
export function OpenButton({ choice, onOpen }: { choice: Choice; onOpen(): void }): ReactNode {
  return (
    <button
      type="button"
      tabIndex={-1}
      aria-label={`Open ${choice.label}`}
      onClick={(event) => {
        event.stopPropagation();
        onOpen();
      }}
      className={`-my-1 shrink-0 rounded p-1.5 text-muted hover:text-accent ${choice.hasChildren ? '' : 'invisible'}`}
    >
      <ChevronRightIcon size={13} />
    </button>
  );
}
