import { PinIcon } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { StatusLabel } from '@/app/_ui/status';
import { COMMANDS, useEditorHandle } from '../commands/commands';
import { livePins, useEditor } from '../state/store';

const CHIP = 'flex h-8 items-center gap-2 rounded-lg border bg-surface px-2.5 shadow-xs';

/** Says where the marks on the nodes come from. */
export function OutcomeLabel(): ReactNode {
  const readEditor = useEditorHandle();
  const outcome = useEditor((state) => state.outcome);
  const pinCount = useEditor((state) => Object.keys(livePins(state)).length);
  const label = outcome && (
    <>
      <span className="text-muted">{outcome.title}</span> <StatusLabel status={outcome.status} />
    </>
  );
  return (
    <div className="absolute right-3 z-10 flex flex-col items-end gap-2 max-md:bottom-3 md:top-3">
      {outcome?.runId ? (
        <Link href={`/runs/${outcome.runId}`} className={`hover:bg-hover ${CHIP}`}>
          {label}
        </Link>
      ) : (
        label && <p className={CHIP}>{label}</p>
      )}
      {pinCount > 0 && (
        <p className={CHIP}>
          <PinIcon size={13} className="text-accent" /> {pinCount} pinned
          <button
            type="button"
            onClick={() => COMMANDS.unpin.run(readEditor())}
            className="text-accent hover:underline"
          >
            Unpin all
          </button>
        </p>
      )}
    </div>
  );
}
