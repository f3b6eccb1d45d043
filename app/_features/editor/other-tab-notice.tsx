import { type ReactNode, useState } from 'react';
import { useStore } from 'zustand';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { Notice } from '@/app/_ui/states';
import { isSameFile } from '@/engine/compile/same-file';
import { download } from './commands/actions';
import type { Session } from './draft/session';
import { useEditor } from './state/store';
import { DifferenceView } from './versions/difference-view';

/** Offers what another tab could not save, since that tab may have been closed. */
export function OtherTabNotice({ session: { store, unsaved } }: { session: Session }): ReactNode {
  const file = useEditor((state) => state.file);
  const [isComparing, setComparing] = useState(false);
  const offered = useStore(unsaved.others).find(([, draft]) => !isSameFile(draft.file, file));
  const { isReadOnly, edit } = store.getState();
  if (!offered || isReadOnly) return null;
  const [key, theirs] = offered;
  function discard(): void {
    unsaved.discard(key);
    setComparing(false);
  }
  function adopt(): void {
    if (edit(() => theirs.file)) discard();
  }
  return (
    <>
      <Notice tone="caution">
        Another tab, open or closed, has edits of this draft that are not saved.{' '}
        <button type="button" onClick={() => setComparing(true)} className="font-medium underline">
          Look at them
        </button>
      </Notice>
      {isComparing && (
        <Dialog title="Edits from another tab" size="wide" onClose={() => setComparing(false)}>
          <p className="-mt-3 mb-3 text-muted">
            This is how they differ from the draft here. If you use them, Undo brings this one back.
          </p>
          <DifferenceView before={file} after={theirs.file} />
          <DialogActions>
            <Button look="quiet" onClick={() => download(theirs.file)}>
              Export them
            </Button>
            <Button onClick={discard}>Discard them</Button>
            <Button onClick={adopt}>Use them here</Button>
          </DialogActions>
        </Dialog>
      )}
    </>
  );
}
