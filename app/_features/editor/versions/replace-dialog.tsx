import type { ReactNode } from 'react';
import { ConfirmDialog } from '@/app/_ui/confirm-button';

export function ReplaceDialog({ replace, onClose }: { replace(): void; onClose(): void }): ReactNode {
  return (
    <ConfirmDialog
      label="Replace the draft"
      question="Discard unpublished changes?"
      action={async () => replace()}
      onClose={onClose}
    >
      The draft has changes that are not published. Undo brings them back until you leave the editor.
    </ConfirmDialog>
  );
}
