import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { Notice } from '@/app/_ui/states';
import { download } from './commands/actions';
import type { Draft } from './draft/autosave';
import type { Session } from './draft/session';
import { useEditor } from './state/store';
import { DifferenceView } from './versions/difference-view';

const WORDS = { saved: 'Saved', saving: 'Saving…', failed: 'Not saved', conflict: 'Not saved' };

export function SaveLabel({ session }: { session: Session }): ReactNode {
  const { kind } = useStore(session.autosave.status);
  return (
    <span
      role="status"
      aria-label="Draft"
      className={`text-small ${WORDS[kind] === WORDS.failed ? 'text-bad' : 'text-muted'}`}
    >
      {WORDS[kind]}
    </span>
  );
}

function Conflict({ session: { store, autosave }, theirs }: { session: Session; theirs: Draft }): ReactNode {
  const mine = useEditor((state) => state.file);
  const isComparing = useEditor((state) => state.overlay?.kind === 'conflict');
  const { show } = store.getState();
  function keep(file: Draft['file']): void {
    // The other is left one undo away.
    store.setState(({ past }) => ({
      file,
      past: [...past, file === mine ? theirs.file : mine],
      future: [],
      overlay: undefined,
    }));
    autosave.resolve(theirs, file);
  }
  return (
    <>
      <Notice tone="caution">
        Someone else has changed this draft, so your edits are not being saved.{' '}
        <button type="button" onClick={() => show({ kind: 'conflict' })} className="font-medium underline">
          Compare and choose
        </button>
      </Notice>
      {isComparing && (
        <Dialog title="Two edits of this draft" size="wide" onClose={() => show(undefined)}>
          <p className="-mt-3 mb-3 text-muted">
            This is how yours differs from theirs. Whichever you keep, Undo brings back the other.
          </p>
          <DifferenceView before={theirs.file} after={mine} />
          <DialogActions>
            <Button look="quiet" onClick={() => download(mine)}>
              Export mine
            </Button>
            <Button look="quiet" onClick={() => download(theirs.file)}>
              Export theirs
            </Button>
            <Button onClick={() => keep(theirs.file)}>Keep theirs</Button>
            <Button onClick={() => keep(mine)}>Keep mine</Button>
          </DialogActions>
        </Dialog>
      )}
    </>
  );
}

export function SaveNotices({ session }: { session: Session }): ReactNode {
  const status = useStore(session.autosave.status);
  if (status.kind === 'conflict') return <Conflict session={session} theirs={status.theirs} />;
  if (status.kind !== 'failed') return null;
  return (
    <Notice tone="bad">
      The draft is not saved. {status.reason}{' '}
      {status.isKept
        ? 'Your edits are kept in this browser, and saving is tried again.'
        : 'This browser has no room for your edits, so keep this page open or export the file.'}
    </Notice>
  );
}
